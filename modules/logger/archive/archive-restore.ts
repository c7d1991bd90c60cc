import { sameBytes } from "../../base/bytes.js";
import { Failure } from "../../base/failure.js";
import { validate } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { fromUtf8 } from "../../base/utf8.js";
import { isTier } from "../../storage/areas.js";
import { ByteReader, readUint16 } from "../../storage/bytes.js";
import { KEY } from "../../storage/keys.js";
import { SECTOR_HEADER_SIZE } from "../../storage/sector-header.js";
import { StagedHistory } from "../../storage/staged-history.js";
import { CATALOG_KEYS, type Transaction } from "../../storage/store.js";
import { ENTRY_HEADER_SIZE } from "../../storage/table-log.js";
import type { ExtensionRestore } from "../backup/backup.js";
import { Restore, type RestoreResult } from "../backup/restore.js";
import { storageKeyOf } from "../meters/list.js";
import { encodeEntry } from "../meters/stored-entry.js";
import {
  ARCHIVE_MAGIC,
  ARCHIVE_VERSION,
  archiveDamaged,
  FRAME,
  FRAME_HEAD_SIZE,
  HISTORY_KEYS,
  HISTORY_MEMBER,
  KEY_SIZE,
  notAnArchive,
  SECTOR_PREFIX_SIZE,
} from "./format.js";
import { type ArchiveParts, linkOf } from "./write-archive.js";

const LINK_FIELDS = frozen({
  source: { type: "integer", min: 1, max: CATALOG_KEYS - 1, optional: true },
  primary: { type: "integer", min: 0, max: 255, optional: true },
  replaces: { type: "text", maxLength: 8, optional: true },
  identity: { type: "text", maxLength: 120, optional: true },
  secondary: { type: "text", maxLength: 16, optional: true },
});

/**
 * Loads an archive that arrives in pieces: all of it, or nothing. After `finish`, nothing more may be logged until the
 * store has been opened again, which swaps the history in.
 */
export class ArchiveRestore {
  readonly #parts: ArchiveParts;
  readonly #restore: Restore;
  readonly #history: StagedHistory;
  readonly #digest: ReturnType<ArchiveParts["crypto"]["sha256"]>;
  /** The frame that is arriving. */
  readonly #frame: Uint8Array;
  #length = 0;
  #transaction!: Transaction;
  #state: "new" | "started" | "whole" = "new";

  constructor(parts: ArchiveParts) {
    const { allocator } = parts.store;
    const restore = (transaction: Transaction): ExtensionRestore => this.#link(transaction);
    const extension = { member: HISTORY_MEMBER, save: linkOf, restore };
    this.#parts = parts;
    this.#history = new StagedHistory(allocator);
    this.#digest = parts.crypto.sha256();
    this.#frame = new Uint8Array(allocator.flash.sectorSize);
    this.#restore = new Restore({ ...parts, extensions: [...parts.extensions, extension] });
  }

  push(piece: Uint8Array): void {
    const frame = this.#frame;
    for (let at = 0; at < piece.length; ) {
      if (this.#state === "whole") throw archiveDamaged();
      const wanted = FRAME_HEAD_SIZE + (this.#length < FRAME_HEAD_SIZE ? 0 : readUint16(frame, 1));
      if (wanted > frame.length) throw this.#invalid();
      const part = piece.subarray(at, at + wanted - this.#length);
      frame.set(part, this.#length);
      at += part.length;
      this.#length += part.length;
      if (this.#length < FRAME_HEAD_SIZE || this.#length < FRAME_HEAD_SIZE + readUint16(frame, 1)) continue;
      if (frame[0] !== FRAME.end) this.#digest.update(frame.subarray(0, this.#length));
      this.#take(frame[0]!, frame.subarray(FRAME_HEAD_SIZE, this.#length));
      this.#length = 0;
    }
  }

  finish(): RestoreResult {
    if (this.#state !== "whole") throw this.#invalid();
    return this.#restore.finish();
  }

  /** Whether the archive has taken effect, even if `finish` has thrown after that. */
  get committed(): boolean {
    return this.#parts.documents.has(KEY.stagedHistory);
  }

  close(): void {
    this.#restore.close();
    if (!this.committed) this.#history.discard();
  }

  #take(type: number, contents: Uint8Array): void {
    if (this.#state === "new") this.#start(type, contents);
    else if (type === FRAME.backup) this.#restore.push(contents);
    else if (type === FRAME.sector) this.#takeSector(contents);
    else if (type === FRAME.catalog || type === FRAME.document) this.#takeEntry(type, contents);
    else if (type === FRAME.end && sameBytes(contents, this.#digest.finish())) this.#state = "whole";
    else throw archiveDamaged();
  }

  #start(type: number, contents: Uint8Array): void {
    if (type !== FRAME.start || fromUtf8(contents.subarray(0, ARCHIVE_MAGIC.length)) !== ARCHIVE_MAGIC)
      throw notAnArchive();
    const reader = new ByteReader(contents, ARCHIVE_MAGIC.length);
    const version = reader.byte();
    if (version > ARCHIVE_VERSION) {
      const message = `The archive has format ${version}. Update the firmware to restore it.`;
      throw new Failure("backup-newer-format", message, { version });
    }
    if (reader.uint16() !== this.#frame.length) throw archiveDamaged();
    this.#state = "started";
    for (const key of HISTORY_KEYS) this.#transaction.delete(key);
  }

  #takeSector(contents: Uint8Array): void {
    const reader = new ByteReader(contents);
    const area = reader.byte();
    const sequence = reader.uint32();
    const isWhole = contents.length === SECTOR_PREFIX_SIZE + this.#frame.length - SECTOR_HEADER_SIZE;
    if (!isWhole || !isTier(area) || !sequence) throw archiveDamaged();
    this.#history.addSector(area, sequence, reader.rest());
  }

  #takeEntry(type: number, contents: Uint8Array): void {
    const key = readUint16(contents, 0);
    const bytes = contents.subarray(KEY_SIZE);
    if (!bytes.length || bytes.length > this.#frame.length - SECTOR_HEADER_SIZE - ENTRY_HEADER_SIZE)
      throw archiveDamaged();
    if (type === FRAME.catalog && key < CATALOG_KEYS) this.#history.addCatalogEntry(key, bytes);
    else if (type === FRAME.document && HISTORY_KEYS.includes(key)) this.#transaction.force(key, bytes);
    else throw archiveDamaged();
  }

  /** Gives each meter what the archive knows of it, in place of what this logger may have learnt. */
  #link(transaction: Transaction): ExtensionRestore {
    this.#transaction = transaction;
    return {
      put: (entry, saved) => {
        transaction.force(
          storageKeyOf(entry.number),
          encodeEntry({ ...entry, ...validate(LINK_FIELDS, saved), move: null }),
        );
      },
      finish: () => this.#history.commitWith(transaction),
    };
  }

  #invalid(): Failure {
    return this.#state === "new" ? notAnArchive() : archiveDamaged();
  }
}

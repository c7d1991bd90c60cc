import { joinBytes } from "../../base/bytes.js";
import { frozen } from "../../base/frozen.js";
import { jsonArray } from "../../base/json.js";
import { toUtf8 } from "../../base/utf8.js";
import type { Crypto } from "../../platform/crypto.js";
import { AREA } from "../../storage/areas.js";
import { ByteWriter } from "../../storage/bytes.js";
import { SECTOR_HEADER_SIZE } from "../../storage/sector-header.js";
import type { Store } from "../../storage/store.js";
import { type BackupExtension, type BackupParts, backupItems } from "../backup/backup.js";
import type { MeterEntry } from "../meters/entry.js";
import { ARCHIVE_MAGIC, ARCHIVE_VERSION, FRAME, HISTORY_KEYS, HISTORY_MEMBER, SECTOR_PREFIX_SIZE } from "./format.js";

export interface ArchiveParts extends BackupParts {
  readonly store: Store;
  readonly crypto: Pick<Crypto, "sha256">;
}

type Frame = readonly [type: number, contents: Uint8Array];

/** A copy is written before its reading. So with the finest first, no reading in the archive lacks its copies. */
const TIERS = frozen([AREA.readings, AREA.daily, AREA.monthly]);
const PIECE_SIZE = 1024;

/** The archive in pieces. Logging goes on meanwhile. */
export function* writeArchive(parts: ArchiveParts, withSecrets: boolean): Generator<Uint8Array, void> {
  const digest = parts.crypto.sha256();
  for (const [type, contents] of frames(parts, withSecrets)) {
    const head = frameHead(type, contents);
    digest.update(head);
    digest.update(contents);
    yield joinBytes([head, contents.subarray(0, PIECE_SIZE)]);
    for (let start = PIECE_SIZE; start < contents.length; start += PIECE_SIZE) {
      yield contents.subarray(start, start + PIECE_SIZE);
    }
  }
  const hash = digest.finish();
  yield joinBytes([frameHead(FRAME.end, hash), hash]);
}

/** What ties a meter of the list to its history. */
export function linkOf(_: unknown, { source, primary, replaces, identity, secondary }: MeterEntry): object {
  return { source, primary, replaces, identity, secondary };
}

function frameHead(type: number, { length }: Uint8Array): Uint8Array {
  return Uint8Array.of(type, length, length >> 8);
}

/** The catalog comes after all that refers to it, since it grows meanwhile. */
function* frames(parts: ArchiveParts, withSecrets: boolean): Generator<Frame, void> {
  const { allocator, catalog, documents } = parts.store;
  const { flash } = allocator;
  yield [
    FRAME.start,
    new ByteWriter().bytes(toUtf8(ARCHIVE_MAGIC)).byte(ARCHIVE_VERSION).uint16(flash.sectorSize).finish(),
  ];
  const extensions = [...parts.extensions, { member: HISTORY_MEMBER, save: linkOf } as BackupExtension];
  for (const text of jsonArray(backupItems({ ...parts, extensions }, withSecrets))) {
    const bytes = toUtf8(text);
    for (let start = 0; start < bytes.length; start += PIECE_SIZE) {
      yield [FRAME.backup, bytes.subarray(start, start + PIECE_SIZE)];
    }
  }
  for (const area of TIERS) {
    const newest = allocator.sequence;
    for (const sector of allocator.sectorsOf(area)) {
      const sequence = allocator.sequenceOf(sector);
      // It has been evicted meanwhile.
      if (!sequence || sequence > newest) continue;
      const contents = new Uint8Array(SECTOR_PREFIX_SIZE + flash.sectorSize - SECTOR_HEADER_SIZE);
      contents.set(new ByteWriter().byte(area).uint32(sequence).finish());
      flash.read(sector * flash.sectorSize + SECTOR_HEADER_SIZE, contents.subarray(SECTOR_PREFIX_SIZE));
      yield [FRAME.sector, contents];
    }
  }
  for (const key of HISTORY_KEYS) yield* keyed(FRAME.document, key, documents.get(key));
  for (let key = 0; key < catalog.end; key++) yield* keyed(FRAME.catalog, key, catalog.get(key));
}

function keyed(type: number, key: number, bytes: Uint8Array | undefined): Frame[] {
  return bytes ? [[type, joinBytes([Uint8Array.of(key, key >> 8), bytes])]] : [];
}

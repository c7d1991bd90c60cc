import { sameBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import { type SectorAllocator, storeFull } from "./sector-allocator.js";
import { TableIndex } from "./table-index.js";
import { ENTRY_HEADER_SIZE, type Entry, TableLog } from "./table-log.js";

/** Changes that take effect together or not at all. They wait in flash, not in the heap. */
export interface Transaction {
  put(key: number, bytes: Uint8Array): void;
  /** Like `put`, even beyond the table's share, in which the old values count too until the commit. */
  force(key: number, bytes: Uint8Array): void;
  delete(key: number): void;
  commit(): void;
  /** Does nothing after `commit`, so that it can stand in a `finally`. */
  abort(): void;
}

export interface TableOptions {
  readonly area: number;
  readonly keyCount: number;
  /** The part of the flash that the live entries may fill. */
  readonly share: number;
  /** The keys from this one on are accepted even when the share is used up. */
  readonly exemptFrom?: number;
  /** How full a sector of a small table may be to be compacted at once. More saves room, and costs writes. */
  readonly sparseShare?: number;
}

// In an entry's key: a flag for a staged deletion, and the value that commits a transaction.
const DELETION = 0x8000;
const COMMIT = 0x7fff;

/** Byte strings by numeric key. A change is durable on return, and a power cut leaves the old value or the new. */
export class Table {
  /** The bytes of the table's share. Each entry takes ENTRY_HEADER_SIZE more than its contents. */
  readonly limit: number;
  readonly #log: TableLog;
  readonly #flashSize: number;
  readonly #keyCount: number;
  readonly #exemptFrom: number;
  readonly #index: TableIndex;
  #staged: TableIndex | undefined;

  constructor(
    allocator: SectorAllocator,
    { area, keyCount, share, exemptFrom = keyCount, sparseShare = 0.16 }: TableOptions,
  ) {
    this.#flashSize = allocator.flash.sectorCount * allocator.flash.sectorSize;
    this.#log = new TableLog(allocator, area, sparseShare);
    this.#index = new TableIndex(this.#flashSize);
    this.#keyCount = keyCount;
    this.limit = share * this.#flashSize;
    this.#exemptFrom = exemptFrom;
    this.#recover();
  }

  /** No key from here on is in use. */
  get end(): number {
    return this.#index.end;
  }

  has(key: number): boolean {
    return this.#index.at(key) !== 0;
  }

  /** Whether the open transaction changes the key. */
  isStaged(key: number): boolean {
    return Boolean(this.#staged?.at(key));
  }

  /** A damaged value counts as none. */
  get(key: number): Uint8Array | undefined {
    const address = this.#index.at(key);
    if (!address) return undefined;
    const bytes = this.#log.contentsAt(address);
    if (!bytes) this.#replace(this.#index, key, 0);
    return bytes;
  }

  /** The CRC of the value, which is known without reading it. */
  checksum(key: number): number | undefined {
    return this.#entry(key)?.check;
  }

  /** Whether a value of this length would stay within the table's share. A key may always keep or lessen its size. */
  fits(key: number, length: number): boolean {
    if (length > this.#log.capacity) return false;
    if (this.#log.liveBytes + ENTRY_HEADER_SIZE + length <= this.limit) return true;
    const growth = length - (this.#entry(key)?.length ?? -ENTRY_HEADER_SIZE);
    return growth <= 0 || this.#log.liveBytes + growth <= this.limit;
  }

  put(key: number, bytes: Uint8Array): void {
    if (key < this.#exemptFrom && !this.fits(key, bytes.length)) throw noRoom(bytes.length);
    this.force(key, bytes);
  }

  /** Puts a value even beyond the table's share, at the history's cost. */
  force(key: number, bytes: Uint8Array): void {
    this.#write(this.#index, key, bytes);
  }

  delete(key: number): void {
    this.#replace(this.#index, key, 0);
  }

  /** One at a time. Until the commit, `get` gives the old values. */
  begin(): Transaction {
    if (this.#staged) {
      throw new Failure("store-busy", "Another import or restore is running. Try again when it is done.");
    }
    const staged = new TableIndex(this.#flashSize);
    this.#staged = staged;
    const open = (): TableIndex => {
      if (this.#staged !== staged) throw new Error("The transaction has ended.");
      return staged;
    };
    const stage = (key: number, bytes: Uint8Array, withinShare: boolean): void => {
      // Old and new both need room until the commit, and a list that is loaded again is mostly the same.
      const present = !open().at(key) && this.get(key);
      if (present && sameBytes(present, bytes)) return;
      if (withinShare && !this.fits(COMMIT, bytes.length)) throw noRoom(bytes.length);
      this.#write(staged, key, bytes);
    };
    return {
      put: (key, bytes) => stage(key, bytes, key < this.#exemptFrom),
      force: (key, bytes) => stage(key, bytes, false),
      delete: (key) => this.#write(open(), key, new Uint8Array(0), DELETION),
      commit: () => this.#finish(open(), this.#log.append(COMMIT, new Uint8Array(0), false)),
      abort: () => {
        if (this.#staged === staged) this.#finish(staged, 0);
      },
    };
  }

  #entry(key: number): Entry | undefined {
    const address = this.#index.at(key);
    return address ? this.#log.entryAt(address) : undefined;
  }

  #write(index: TableIndex, key: number, bytes: Uint8Array, flags = 0): void {
    if (!(Number.isInteger(key) && key >= 0 && key < this.#keyCount)) throw new RangeError(`There is no key ${key}.`);
    if (bytes.length > this.#log.capacity) throw noRoom(bytes.length);
    this.#replace(index, key, this.#log.append(key | flags, bytes, index === this.#staged));
    this.#compact();
  }

  /** The old entry is invalidated, so that it cannot come back when the sector of the new one is damaged. */
  #replace(index: TableIndex, key: number, address: number): void {
    const old = index.at(key);
    if (old) this.#log.invalidate(old);
    if (old || address) index.set(key, address);
  }

  #compact(): void {
    this.#log.compact((start, end) => {
      this.#relocate(this.#index, start, end);
      if (this.#staged) this.#relocate(this.#staged, start, end);
    });
  }

  #relocate(index: TableIndex, start: number, end: number): void {
    index.forEach(start, end, (address, key) => {
      const bytes = this.#log.contentsAt(address);
      const entry = bytes && this.#log.entryAt(address);
      this.#replace(index, key, entry ? this.#log.append(entry.key, bytes, index === this.#staged) : 0);
    });
  }

  /** Applies a transaction if it has a commit entry, else discards it. After a power cut this is done again. */
  #finish(staged: TableIndex, commit: number): void {
    this.#staged = undefined;
    staged.forEach(0, Infinity, (address, key) => {
      const applies = commit !== 0 && this.#log.entryAt(address)?.key === key;
      if (commit) this.#replace(this.#index, key, applies ? address : 0);
      if (applies) this.#log.unstage(address);
      else this.#log.invalidate(address);
    });
    if (commit) this.#log.invalidate(commit);
    this.#compact();
  }

  #recover(): void {
    const staged = new TableIndex(this.#flashSize);
    let commit = 0;
    this.#log.open((entry) => {
      if (entry.key === COMMIT) commit = entry.address;
      else this.#replace(entry.staged ? staged : this.#index, entry.key & ~DELETION, entry.address);
    });
    this.#finish(staged, commit);
  }
}

function noRoom(length: number): Failure {
  return storeFull(`another ${length} bytes of settings`, "Remove meters or shorten their entries.");
}

import { sameBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import { type SectorAllocator, storeFull } from "./sector-allocator.js";
import { ENTRY_HEADER_SIZE, type Entry, TableLog } from "./table-log.js";

/** Changes that take effect together or not at all. They wait in flash, not in the heap. */
export interface Transaction {
  put(slot: number, bytes: Uint8Array): void;
  delete(slot: number): void;
  commit(): void;
  /** Does nothing after `commit`, so that it can stand in a `finally`. */
  abort(): void;
}

export interface TableOptions {
  readonly area: number;
  readonly slots: number;
  /** The part of the flash that the live entries may fill. */
  readonly share: number;
  /** The slots from this one on are never refused for want of room. */
  readonly exemptFrom?: number;
}

// An entry's key is its slot, but for these.
const DELETION = 0x8000;
const COMMIT = 0x7fff;

/** Byte strings by slot number. A change is durable on return, and a power cut leaves the old value or the new. */
export class Table {
  readonly #log: TableLog;
  readonly #slots: number;
  readonly #limit: number;
  readonly #exemptFrom: number;
  readonly #index = new Index();
  #staged: Index | undefined;

  constructor(pool: SectorAllocator, { area, slots, share, exemptFrom = slots }: TableOptions) {
    this.#log = new TableLog(pool, area);
    this.#slots = slots;
    this.#limit = share * pool.flash.sectorCount * pool.flash.sectorSize;
    this.#exemptFrom = exemptFrom;
    this.#recover();
  }

  /** No slot from here on is in use. */
  get end(): number {
    return this.#index.addresses.length;
  }

  has(slot: number): boolean {
    return this.#index.at(slot) !== 0;
  }

  /** A damaged value counts as none. */
  get(slot: number): Uint8Array | undefined {
    const entry = this.#entry(slot);
    const bytes = entry && this.#log.contents(entry);
    if (!bytes) this.#point(this.#index, slot, 0);
    return bytes;
  }

  /** The CRC of the value, which is known without reading it. */
  checksum(slot: number): number | undefined {
    return this.#entry(slot)?.check;
  }

  /** Whether a value of this length would stay within the table's share. A slot may always keep or lessen its size. */
  fits(slot: number, length: number): boolean {
    if (length > this.#log.capacity) return false;
    if (this.#log.liveBytes + ENTRY_HEADER_SIZE + length <= this.#limit) return true;
    const growth = length - (this.#entry(slot)?.length ?? -ENTRY_HEADER_SIZE);
    return growth <= 0 || this.#log.liveBytes + growth <= this.#limit;
  }

  put(slot: number, bytes: Uint8Array): void {
    if (slot < this.#exemptFrom && !this.fits(slot, bytes.length)) throw noRoom(bytes.length);
    this.force(slot, bytes);
  }

  /** Puts a value even beyond the table's share, at the history's cost. */
  force(slot: number, bytes: Uint8Array): void {
    if (bytes.length > this.#log.capacity) throw noRoom(bytes.length);
    this.#write(this.#index, slot, slot, bytes);
  }

  delete(slot: number): void {
    this.#point(this.#index, slot, 0);
  }

  /** One at a time. Until the commit, `get` gives the old values. */
  begin(): Transaction {
    if (this.#staged) {
      throw new Failure("store-busy", "Another import or restore is running. Try again when it is done.");
    }
    const staged = new Index();
    this.#staged = staged;
    const open = (): Index => {
      if (this.#staged !== staged) throw new Error("The transaction has ended.");
      return staged;
    };
    return {
      put: (slot, bytes) => {
        // Old and new both need room until the commit, and a list that is loaded again is mostly the same.
        const present = !open().at(slot) && this.get(slot);
        if (present && sameBytes(present, bytes)) return;
        if (!this.fits(COMMIT, bytes.length)) throw noRoom(bytes.length);
        this.#write(staged, slot, slot, bytes);
      },
      delete: (slot) => this.#write(open(), slot, slot | DELETION, new Uint8Array(0)),
      commit: () => this.#settle(open(), this.#log.append(COMMIT, new Uint8Array(0), false)),
      abort: () => {
        if (this.#staged === staged) this.#settle(staged, 0);
      },
    };
  }

  #entry(slot: number): Entry | undefined {
    const address = this.#index.at(slot);
    return address ? this.#log.entryAt(address) : undefined;
  }

  #write(index: Index, slot: number, key: number, bytes: Uint8Array): void {
    if (!(Number.isInteger(slot) && slot >= 0 && slot < this.#slots)) throw new RangeError(`There is no slot ${slot}.`);
    this.#point(index, slot, this.#log.append(key, bytes, index === this.#staged));
    this.#compact();
  }

  /** The old entry is struck out, so that it cannot come back when the sector of the new one is damaged. */
  #point(index: Index, slot: number, address: number): void {
    const old = index.at(slot);
    if (old) this.#log.invalidate(old);
    if (old || address) index.set(slot, address);
  }

  #compact(): void {
    this.#log.compact((start, end) => {
      this.#evacuate(this.#index, start, end);
      if (this.#staged) this.#evacuate(this.#staged, start, end);
    });
  }

  #evacuate(index: Index, start: number, end: number): void {
    index.addresses.forEach((address, slot) => {
      if (!address || address < start || address >= end) return;
      const entry = this.#log.entryAt(address);
      const bytes = entry && this.#log.contents(entry);
      this.#point(index, slot, bytes ? this.#log.append(entry.key, bytes, index === this.#staged) : 0);
    });
  }

  /** Carries a transaction out if it has a commit entry, else drops it. After a power cut this is done again. */
  #settle(staged: Index, commit: number): void {
    this.#staged = undefined;
    staged.addresses.forEach((address, slot) => {
      if (!address) return;
      const applies = commit !== 0 && this.#log.entryAt(address)?.key === slot;
      if (commit) this.#point(this.#index, slot, applies ? address : 0);
      if (applies) this.#log.unstage(address);
      else this.#log.invalidate(address);
    });
    if (commit) this.#log.invalidate(commit);
    this.#compact();
  }

  #recover(): void {
    const staged = new Index();
    let commit = 0;
    this.#log.open((entry) => {
      if (entry.key === COMMIT) commit = entry.address;
      else this.#point(entry.staged ? staged : this.#index, entry.key & ~DELETION, entry.address);
    });
    this.#settle(staged, commit);
  }
}

const INDEX_STEP = 32;

/** The address of each slot's entry, or 0. It grows with the highest slot in use. */
class Index {
  addresses = new Uint32Array(0);

  at(slot: number): number {
    return this.addresses[slot] ?? 0;
  }

  set(slot: number, address: number): void {
    if (slot >= this.addresses.length) {
      const longer = new Uint32Array(slot - (slot % INDEX_STEP) + INDEX_STEP);
      longer.set(this.addresses);
      this.addresses = longer;
    }
    this.addresses[slot] = address;
  }
}

function noRoom(length: number): Failure {
  return storeFull(
    `another ${length} bytes of settings`,
    "Nothing was changed. Remove meters or shorten their entries.",
  );
}

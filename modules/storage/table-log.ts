import { ByteReader, ByteWriter } from "./bytes.js";
import { clearBits, commitRecord, ERASED, flashBroken, PENDING, WRITE_ATTEMPTS } from "./commit.js";
import { crc16 } from "./crc.js";
import { NO_SECTOR, type SectorAllocator } from "./sector-allocator.js";
import { SECTOR_HEADER_SIZE } from "./sector-header.js";

export const ENTRY_HEADER_SIZE = 9;

// Bits of the first byte. Each is cleared in place, so the header's check leaves that byte out.
const STAGED = 0x40;
const ALIVE = 0x20;
const CHECK_OFFSET = 7;

/** Up to this many bytes of flash per live byte, plus a sector, are left uncompacted. */
const SLACK = 1.25;

export interface Entry {
  readonly address: number;
  readonly alive: boolean;
  /** Part of a transaction that has not taken effect. */
  readonly staged: boolean;
  readonly key: number;
  readonly length: number;
  /** The CRC of the contents. */
  readonly check: number;
}

/** The sectors of one table: entries are appended, struck out in place, and moved out of sectors that have run dry. */
export class TableLog {
  readonly #pool: SectorAllocator;
  readonly #area: number;
  #head = NO_SECTOR;
  #free = 0;
  #liveBytes = 0;

  constructor(pool: SectorAllocator, area: number) {
    this.#pool = pool;
    this.#area = area;
  }

  get liveBytes(): number {
    return this.#liveBytes;
  }

  /** The longest contents of an entry. */
  get capacity(): number {
    return this.#pool.flash.sectorSize - SECTOR_HEADER_SIZE - ENTRY_HEADER_SIZE;
  }

  /** Visits the living entries, oldest first, and finds where to go on writing. Reads only their headers. */
  open(visit: (entry: Entry) => void): void {
    const pool = this.#pool;
    for (let sector = pool.after(this.#area, 0); sector !== NO_SECTOR; ) {
      this.#head = sector;
      this.#free = this.#walk(sector, (entry) => {
        this.#account(entry.address, ENTRY_HEADER_SIZE + entry.length);
        visit(entry);
      });
      sector = pool.after(this.#area, pool.sequenceOf(sector));
    }
  }

  /** Undefined where nothing was committed or the header is damaged. */
  entryAt(address: number): Entry | undefined {
    const { flash } = this.#pool;
    const room = flash.sectorSize - (address % flash.sectorSize) - ENTRY_HEADER_SIZE;
    if (room < 0) return undefined;
    const bytes = new Uint8Array(ENTRY_HEADER_SIZE);
    flash.read(address, bytes);
    const reader = new ByteReader(bytes);
    const state = reader.byte();
    const entry = {
      address,
      alive: (state & ALIVE) !== 0,
      staged: (state & STAGED) !== 0,
      key: reader.uint16(),
      length: reader.uint16(),
      check: reader.uint16(),
    };
    if (state & PENDING || entry.length > room) return undefined;
    return reader.uint16() === crc16(bytes, 1, CHECK_OFFSET) ? entry : undefined;
  }

  /** Undefined if they are damaged. */
  contents(entry: Entry): Uint8Array | undefined {
    const bytes = new Uint8Array(entry.length);
    this.#pool.flash.read(entry.address + ENTRY_HEADER_SIZE, bytes);
    return crc16(bytes) === entry.check ? bytes : undefined;
  }

  /** Returns the new entry's address. */
  append(key: number, contents: Uint8Array, staged: boolean): number {
    const writer = new ByteWriter().byte(staged ? ERASED : ~STAGED);
    writer.uint16(key).uint16(contents.length).uint16(crc16(contents));
    const record = writer.uint16(crc16(writer.finish(), 1)).bytes(contents).finish();
    const { flash } = this.#pool;
    for (let attempt = 0; attempt < WRITE_ATTEMPTS; attempt++) {
      if (this.#free < record.length) {
        this.#head = this.#pool.allocate(this.#area);
        this.#free = flash.sectorSize - SECTOR_HEADER_SIZE;
      }
      const free = this.#free;
      const address = (this.#head + 1) * flash.sectorSize - free;
      // Nothing may follow a write that failed, since readers stop there.
      this.#free = 0;
      if (!commitRecord(flash, address, record)) continue;
      this.#free = free - record.length;
      this.#account(address, record.length);
      return address;
    }
    throw flashBroken();
  }

  invalidate(address: number): void {
    const entry = this.entryAt(address);
    if (!entry?.alive) return;
    clearBits(this.#pool.flash, address, ALIVE);
    this.#account(address, -ENTRY_HEADER_SIZE - entry.length);
  }

  unstage(address: number): void {
    clearBits(this.#pool.flash, address, STAGED);
  }

  /** Gives back empty sectors, and others while there are too many. `evacuate` moves the living entries out of one. */
  compact(evacuate: (start: number, end: number) => void): void {
    const pool = this.#pool;
    while (pool.count(this.#area) > 1) {
      const sector = pool.cheapest(this.#area, (other) => (other === this.#head ? Infinity : pool.liveBytes[other]!));
      const tooMany = pool.count(this.#area) > Math.ceil((this.#liveBytes * SLACK) / this.capacity) + 1;
      if (pool.liveBytes[sector]! > (tooMany ? this.#free : 0)) return;
      if (pool.liveBytes[sector]) evacuate(sector * pool.flash.sectorSize, (sector + 1) * pool.flash.sectorSize);
      this.#liveBytes -= pool.liveBytes[sector]!;
      pool.release(sector);
    }
  }

  /** Returns how many bytes can still be written to the sector. */
  #walk(sector: number, visit: (entry: Entry) => void): number {
    const { flash } = this.#pool;
    const end = (sector + 1) * flash.sectorSize;
    let address = end - flash.sectorSize + SECTOR_HEADER_SIZE;
    while (address < end) {
      const entry = this.entryAt(address);
      if (!entry) break;
      if (entry.alive) visit(entry);
      address += ENTRY_HEADER_SIZE + entry.length;
    }
    const next = new Uint8Array(1);
    if (address < end) flash.read(address, next);
    return next[0] === ERASED ? end - address : 0;
  }

  #account(address: number, bytes: number): void {
    this.#pool.liveBytes[Math.floor(address / this.#pool.flash.sectorSize)]! += bytes;
    this.#liveBytes += bytes;
  }
}

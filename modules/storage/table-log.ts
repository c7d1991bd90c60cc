import { readUint16, writeUint16 } from "./bytes.js";
import { clearBits, commitRecord, ERASED, flashBroken, PENDING, readByte, WRITE_ATTEMPTS } from "./commit.js";
import { crc16 } from "./crc.js";
import { NO_SECTOR, type SectorAllocator } from "./sector-allocator.js";
import { SECTOR_HEADER_SIZE } from "./sector-header.js";

export const ENTRY_HEADER_SIZE = 9;

// Bits of the first byte. Each is cleared in place, so the header's check leaves that byte out.
const STAGED = 0x40;
const ALIVE = 0x20;

// The offsets of the header's 16-bit fields.
const KEY_OFFSET = 1;
const LENGTH_OFFSET = 3;
const CONTENTS_CHECK_OFFSET = 5;
const CHECK_OFFSET = 7;

/** Up to this many bytes of flash per live byte are left uncompacted, plus one sector. */
const SLACK = 1.25;
/** In a table of up to so many sectors, one more counts. It compacts each that is no fuller than its `sparseShare`. */
const FEW_SECTORS = 6;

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

/** The sectors of one table: entries are appended, invalidated in place, and moved out of sparse sectors. */
export class TableLog {
  readonly #allocator: SectorAllocator;
  readonly #area: number;
  readonly #sparseShare: number;
  #head = NO_SECTOR;
  #free = 0;
  #liveBytes = 0;

  constructor(allocator: SectorAllocator, area: number, sparseShare: number) {
    this.#allocator = allocator;
    this.#area = area;
    this.#sparseShare = sparseShare;
  }

  get liveBytes(): number {
    return this.#liveBytes;
  }

  /** The longest contents of an entry. */
  get capacity(): number {
    return this.#allocator.flash.sectorSize - SECTOR_HEADER_SIZE - ENTRY_HEADER_SIZE;
  }

  /** Visits the live entries, oldest first, and finds where to go on writing. Reads only their headers. */
  open(visit: (entry: Entry) => void): void {
    for (const sector of this.#allocator.sectorsOf(this.#area)) {
      this.#head = sector;
      this.#free = this.#walk(sector, (entry) => {
        this.#account(entry.address, ENTRY_HEADER_SIZE + entry.length);
        visit(entry);
      });
    }
  }

  /** Undefined where nothing was committed or the header is damaged. */
  entryAt(address: number): Entry | undefined {
    const { flash } = this.#allocator;
    const room = flash.sectorSize - (address % flash.sectorSize) - ENTRY_HEADER_SIZE;
    if (room < 0) return undefined;
    const bytes = new Uint8Array(ENTRY_HEADER_SIZE);
    flash.read(address, bytes);
    const state = bytes[0]!;
    const length = readUint16(bytes, LENGTH_OFFSET);
    if (!isIntact(bytes) || length > room) return undefined;
    return {
      address,
      alive: (state & ALIVE) !== 0,
      staged: (state & STAGED) !== 0,
      key: readUint16(bytes, KEY_OFFSET),
      length,
      check: readUint16(bytes, CONTENTS_CHECK_OFFSET),
    };
  }

  /** Of an entry that was committed. Undefined if it is damaged, which is reported. */
  contentsAt(address: number): Uint8Array | undefined {
    // Every read of a setting or a meter comes here, so it makes no Entry.
    const { flash } = this.#allocator;
    const header = new Uint8Array(ENTRY_HEADER_SIZE);
    flash.read(address, header);
    if (isIntact(header)) {
      const bytes = new Uint8Array(readUint16(header, LENGTH_OFFSET));
      flash.read(address + ENTRY_HEADER_SIZE, bytes);
      if (crc16(bytes) === readUint16(header, CONTENTS_CHECK_OFFSET)) return bytes;
    }
    this.#allocator.reportDamage(Math.floor(address / flash.sectorSize));
    return undefined;
  }

  /** Returns the new entry's address. */
  append(key: number, contents: Uint8Array, staged: boolean): number {
    const record = encodeEntry(key, contents, staged);
    const { flash } = this.#allocator;
    for (let attempt = 0; attempt < WRITE_ATTEMPTS; attempt++) {
      if (this.#free < record.length) {
        this.#head = this.#allocator.allocate(this.#area);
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
    clearBits(this.#allocator.flash, address, ALIVE);
    this.#account(address, -ENTRY_HEADER_SIZE - entry.length);
  }

  unstage(address: number): void {
    clearBits(this.#allocator.flash, address, STAGED);
  }

  /** Releases empty sectors, and others while there are too many. `relocate` moves the live entries out of one. */
  compact(relocate: (start: number, end: number) => void): void {
    const allocator = this.#allocator;
    while (allocator.count(this.#area) > 1) {
      const sector = allocator.cheapest(this.#area, (other) =>
        other === this.#head ? Infinity : allocator.liveBytes[other]!,
      );
      const count = allocator.count(this.#area);
      const isSparse = count <= FEW_SECTORS && allocator.liveBytes[sector]! <= this.#sparseShare * this.capacity;
      const tooMany = isSparse || count > Math.ceil((this.#liveBytes * SLACK) / this.capacity) + 1;
      if (allocator.liveBytes[sector]! > (tooMany ? this.#free : 0)) return;
      if (allocator.liveBytes[sector])
        relocate(sector * allocator.flash.sectorSize, (sector + 1) * allocator.flash.sectorSize);
      this.#liveBytes -= allocator.liveBytes[sector]!;
      allocator.release(sector);
    }
  }

  /** Returns how many bytes can still be written to the sector. */
  #walk(sector: number, visit: (entry: Entry) => void): number {
    const { flash } = this.#allocator;
    const end = (sector + 1) * flash.sectorSize;
    let address = end - flash.sectorSize + SECTOR_HEADER_SIZE;
    while (address < end) {
      const entry = this.entryAt(address);
      if (!entry) break;
      if (entry.alive) visit(entry);
      address += ENTRY_HEADER_SIZE + entry.length;
    }
    if (address >= end) return 0;
    const next = readByte(flash, address);
    if (!(next & PENDING)) this.#allocator.reportDamage(sector);
    return next === ERASED ? end - address : 0;
  }

  #account(address: number, bytes: number): void {
    this.#allocator.liveBytes[Math.floor(address / this.#allocator.flash.sectorSize)]! += bytes;
    this.#liveBytes += bytes;
  }
}

export function encodeEntry(key: number, contents: Uint8Array, staged: boolean): Uint8Array {
  const record = new Uint8Array(ENTRY_HEADER_SIZE + contents.length);
  record[0] = staged ? ERASED : ~STAGED;
  writeUint16(record, KEY_OFFSET, key);
  writeUint16(record, LENGTH_OFFSET, contents.length);
  writeUint16(record, CONTENTS_CHECK_OFFSET, crc16(contents));
  writeUint16(record, CHECK_OFFSET, crc16(record, KEY_OFFSET, CHECK_OFFSET));
  record.set(contents, ENTRY_HEADER_SIZE);
  return record;
}

function isIntact(header: Uint8Array): boolean {
  return !(header[0]! & PENDING) && readUint16(header, CHECK_OFFSET) === crc16(header, KEY_OFFSET, CHECK_OFFSET);
}

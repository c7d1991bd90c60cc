import { ByteReader, ByteWriter } from "../../storage/bytes.js";
import { commitRecord, ERASED, PENDING } from "../../storage/commit.js";
import { CRC_START, crc16 } from "../../storage/crc.js";
import type { SectorAllocator } from "../../storage/sector-allocator.js";
import { SECTOR_HEADER_SIZE } from "../../storage/sector-header.js";
import { BitReader } from "./bits.js";
import { DeltaBlock } from "./delta-block.js";
import type { Sample } from "./sample.js";
import { FOOTER_SIZE } from "./sector-footer.js";

export const FIRST_RECORD = SECTOR_HEADER_SIZE;
export const ANY_SOURCE = -1;

// A record's first byte. A length of 0 says that the real one follows in two bytes.
const STARTS_CHAIN = 0x40;
const LENGTH = 0x3f;
const LONG_HEAD_SIZE = 3;
const CHECK_SIZE = 2;

/** One sector of a tier in RAM. All tiers and queries share it, so whoever was suspended has to `load` again. */
export class SectorBuffer {
  readonly #allocator: SectorAllocator;
  readonly #bytes: Uint8Array;
  readonly #limit: number;
  #sector = 0;
  #sequence = 0;
  /** The chain that was read last, and the record that it has reached. */
  #chain: DeltaBlock | undefined;
  #chainAt = 0;

  constructor(allocator: SectorAllocator) {
    this.#allocator = allocator;
    this.#bytes = new Uint8Array(allocator.flash.sectorSize);
    this.#limit = allocator.flash.sectorSize - FOOTER_SIZE;
  }

  load(sector: number): this {
    const sequence = this.#allocator.sequenceOf(sector);
    if (sequence === this.#sequence) return this;
    this.#sequence = 0;
    this.#chain = undefined;
    this.#allocator.flash.read(sector * this.#bytes.length, this.#bytes);
    this.#sector = sector;
    this.#sequence = sequence;
    return this;
  }

  /** The offset of the source's first record from the record at `offset` on, or 0. */
  find(source: number, offset: number): number {
    const bytes = this.#bytes;
    const limit = this.#limit;
    for (let at = offset; at < limit; ) {
      // This loop is where queries spend their time, so a short record of another source is passed without a call.
      const length = bytes[at]! & (PENDING | LENGTH);
      if (length > CHECK_SIZE && length < PENDING && source !== ANY_SOURCE && (bytes[at + 1]! ^ source) & 0x7f) {
        at += length;
        continue;
      }
      const end = this.endOf(at);
      if (!end) break;
      if (source === ANY_SOURCE || this.sourceAt(at) === source) return at;
      at = end;
    }
    return 0;
  }

  /** Where the record at the offset ends, or 0 if there is none. */
  endOf(offset: number): number {
    const bytes = this.#bytes;
    const head = bytes[offset]!;
    const end = offset + (head & LENGTH || bytes[offset + 1]! | (bytes[offset + 2]! << 8));
    return head & PENDING || end <= offset + CHECK_SIZE || end > this.#limit ? 0 : end;
  }

  sourceAt(offset: number): number {
    return this.#body(offset).varint();
  }

  startsChain(offset: number): boolean {
    return (this.#bytes[offset]! & STARTS_CHAIN) !== 0;
  }

  /** The offset behind the last record. */
  end(): number {
    let offset = FIRST_RECORD;
    for (let end = offset; end; end = this.endOf(offset)) offset = end;
    return offset;
  }

  isErasedFrom(offset: number): boolean {
    for (let at = offset; at < this.#bytes.length; at++) if (this.#bytes[at] !== ERASED) return false;
    return true;
  }

  /** The offset of the source's last record that starts before the given one, or 0. */
  findLast(source: number, before = this.#limit): number {
    let last = 0;
    for (let at = this.find(source, FIRST_RECORD); at && at < before; at = this.find(source, this.endOf(at))) last = at;
    return last;
  }

  /** The record's chain, read up to it and valid until the next call. Undefined if a link on the way is damaged. */
  chainTo(offset: number): DeltaBlock | undefined {
    const source = this.sourceAt(offset);
    if (this.#chain?.source !== source || this.#chainAt > offset) this.#chain = undefined;
    if (this.#chain && this.#chainAt === offset) return this.#chain;
    const first = this.startsChain(offset) ? offset : this.#chain ? this.endOf(this.#chainAt) : FIRST_RECORD;
    const links: number[] = [];
    for (let at = this.find(source, first); at && at < offset; at = this.find(source, this.endOf(at))) {
      if (this.startsChain(at)) links.length = 0;
      links.push(at);
    }
    for (const at of links) this.#read(at);
    this.#read(offset);
    return this.#chain;
  }

  /** The sample as a record that continues its source's chain in this sector, if it can. */
  encode(sample: Sample): Uint8Array {
    const last = this.findLast(sample.source);
    const link = last ? this.chainTo(last)?.link(sample) : undefined;
    const body = new ByteWriter()
      .varint(sample.source)
      .bytes(link ?? DeltaBlock.start(sample))
      .finish();
    const kind = link ? 0 : STARTS_CHAIN;
    const length = body.length + CHECK_SIZE;
    const record = new ByteWriter();
    if (length < LENGTH) record.byte(kind | (length + 1));
    else record.byte(kind).uint16(length + LONG_HEAD_SIZE);
    const checked = record.bytes(body).finish();
    return record.uint16(crc16(checked, 0, checked.length, link ? this.#checkOf(last) : CRC_START)).finish();
  }

  /** False if the record does not fit, or the flash did not take it. */
  write(offset: number, record: Uint8Array): boolean {
    if (offset + record.length > this.#limit) return false;
    if (!commitRecord(this.#allocator.flash, this.#sector * this.#bytes.length + offset, record)) return false;
    this.#bytes.set(record, offset);
    this.#bytes[offset]! &= ~PENDING;
    return true;
  }

  /** A link's check goes on from that of the link before, so a lost link cannot falsify those after it. */
  #read(offset: number): void {
    const starts = this.startsChain(offset);
    const chain = this.#chain;
    this.#chain = undefined;
    if (!starts && !chain) return;
    const seed = starts ? CRC_START : this.#checkOf(this.#chainAt);
    if (crc16(this.#bytes, offset, this.endOf(offset) - CHECK_SIZE, seed) !== this.#checkOf(offset)) return;
    const body = this.#body(offset);
    const source = body.varint();
    const bits = new BitReader(this.#bytes, body.offset);
    if (!starts) chain!.follow(bits);
    this.#chain = starts ? new DeltaBlock(source, bits) : chain;
    this.#chainAt = offset;
  }

  #body(offset: number): ByteReader {
    return new ByteReader(this.#bytes, offset + (this.#bytes[offset]! & LENGTH ? 1 : LONG_HEAD_SIZE));
  }

  #checkOf(offset: number): number {
    const end = this.endOf(offset);
    return this.#bytes[end - 2]! | (this.#bytes[end - 1]! << 8);
  }
}

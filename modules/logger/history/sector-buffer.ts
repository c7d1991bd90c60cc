import { readUint16, writeUint16 } from "../../storage/bytes.js";
import { commitRecord, ERASED, PENDING } from "../../storage/commit.js";
import { CRC_START, crc16 } from "../../storage/crc.js";
import type { SectorAllocator } from "../../storage/sector-allocator.js";
import { DeltaBlock } from "./delta-block.js";
import {
  ANY_SOURCE,
  CHECK_SIZE,
  FIRST_RECORD,
  findLastRecord,
  findRecord,
  LENGTH_MASK,
  LONG_HEAD_SIZE,
  recordEnd,
  STARTS_BLOCK,
} from "./record-codec.js";
import type { Sample } from "./sample.js";
import { FOOTER_SIZE } from "./sector-footer.js";

/** One sector of a tier in RAM. All tiers and queries share it, so whoever was suspended has to `load` again. */
export class SectorBuffer {
  readonly #allocator: SectorAllocator;
  readonly #bytes: Uint8Array;
  readonly #block: DeltaBlock;
  readonly #limit: number;
  #sector = 0;
  #sequence = 0;
  /** The offset of the record that `#block` is at, or 0. */
  #decoded = 0;

  constructor(allocator: SectorAllocator) {
    this.#allocator = allocator;
    this.#bytes = new Uint8Array(allocator.flash.sectorSize);
    this.#block = new DeltaBlock(this.#bytes);
    this.#limit = allocator.flash.sectorSize - FOOTER_SIZE;
  }

  load(sector: number): this {
    const sequence = this.#allocator.sequenceOf(sector);
    if (sequence === this.#sequence) return this;
    this.#sequence = 0;
    this.#decoded = 0;
    this.#allocator.flash.read(sector * this.#bytes.length, this.#bytes);
    this.#sector = sector;
    this.#sequence = sequence;
    return this;
  }

  /** The offset of the source's first record from the record at `offset` on, or 0. */
  find(source: number, offset: number): number {
    return findRecord(this.#bytes, source, offset);
  }

  /** The offset of the source's last record that starts before the given one, or 0. */
  findLast(source: number, before: number): number {
    return findLastRecord(this.#bytes, source, Math.min(before, this.#limit));
  }

  /** Where the record at the offset ends, or 0 if there is none. */
  endOf(offset: number): number {
    return recordEnd(this.#bytes, offset);
  }

  /** The offset behind the last record that starts before the given one. */
  endBefore(offset: number): number {
    const last = this.findLast(ANY_SOURCE, offset);
    return last ? this.endOf(last) : FIRST_RECORD;
  }

  /** Intact records end at erased flash or at an interrupted write. Anything else is reported. */
  checkEnd(): void {
    const end = this.endBefore(this.#limit);
    if (end < this.#limit && !(this.#bytes[end]! & PENDING)) this.#allocator.reportDamage(this.#sector);
  }

  startsBlock(offset: number): boolean {
    return (this.#bytes[offset]! & STARTS_BLOCK) !== 0;
  }

  isErasedFrom(offset: number): boolean {
    for (let at = offset; at < this.#bytes.length; at++) if (this.#bytes[at] !== ERASED) return false;
    return true;
  }

  /** The record's block, decoded up to it and valid until the next call. Undefined if it is damaged, which is reported. */
  decode(offset: number): DeltaBlock | undefined {
    if (offset !== this.#decoded) this.#decoded = this.#block.decode(offset) ? offset : 0;
    if (this.#decoded) return this.#block;
    this.#allocator.reportDamage(this.#sector);
    return undefined;
  }

  /** The sample as a record that continues its source's block in this sector, if it can. */
  encode(sample: Sample): Uint8Array {
    const { source } = sample;
    const last = this.findLast(source, this.#limit);
    const delta = last ? this.decode(last)?.encodeDelta(sample) : undefined;
    const body = (source > 0x7f ? [source | 0x80, source >> 7] : [source]).concat(
      delta ?? DeltaBlock.encodeStart(sample),
    );
    const isShort = body.length + CHECK_SIZE < LENGTH_MASK;
    const headSize = isShort ? 1 : LONG_HEAD_SIZE;
    const checkAt = headSize + body.length;
    const record = new Uint8Array(checkAt + CHECK_SIZE);
    record[0] = (delta ? 0 : STARTS_BLOCK) | (isShort ? record.length : 0);
    if (!isShort) writeUint16(record, 1, record.length);
    record.set(body, headSize);
    const seed = delta ? readUint16(this.#bytes, this.endOf(last) - CHECK_SIZE) : CRC_START;
    writeUint16(record, checkAt, crc16(record, 0, checkAt, seed));
    return record;
  }

  /** False if the record does not fit, or the flash did not take it. */
  write(offset: number, record: Uint8Array): boolean {
    if (offset + record.length > this.#limit) return false;
    if (!commitRecord(this.#allocator.flash, this.#sector * this.#bytes.length + offset, record)) return false;
    this.#bytes.set(record, offset);
    this.#bytes[offset]! &= ~PENDING;
    return true;
  }
}

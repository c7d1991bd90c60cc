import { SECOND } from "../../base/time.js";
import { AREA } from "../../storage/areas.js";
import { flashBroken, WRITE_ATTEMPTS } from "../../storage/commit.js";
import { NO_SECTOR, type SectorAllocator } from "../../storage/sector-allocator.js";
import type { Epochs } from "./epochs.js";
import type { TierName } from "./periods.js";
import type { PausableIterator, Position, Sample, StoredSample, TimeRange } from "./sample.js";
import { ANY_SOURCE, FIRST_RECORD, type SectorBuffer } from "./sector-buffer.js";
import { readFooter, type SectorFooter, writeFooter } from "./sector-footer.js";

/** How many sectors or samples a search passes by before it lets others have a turn. */
const PASSED_PER_TURN = 16;

/** A log of samples in the order of their writing. The allocator takes its oldest sector when it needs one. */
export class Tier {
  readonly name: TierName;
  readonly #allocator: SectorAllocator;
  readonly #buffer: SectorBuffer;
  readonly #epochs: Epochs;
  #head: number;
  #end = FIRST_RECORD;
  /** Nothing may follow a write that failed or was cut short, since readers stop there. */
  #writable = false;

  constructor(name: TierName, allocator: SectorAllocator, buffer: SectorBuffer, epochs: Epochs) {
    this.name = name;
    this.#allocator = allocator;
    this.#buffer = buffer;
    this.#epochs = epochs;
    this.#head = allocator.before(this.area, Infinity);
    if (this.#head === NO_SECTOR) return;
    this.#end = buffer.load(this.#head).end();
    this.#writable = buffer.isErasedFrom(this.#end);
  }

  get area(): number {
    return AREA[this.name];
  }

  get end(): Position {
    return this.#position(this.#head, this.#end);
  }

  /** Of the flash, without what is still free in the newest sector. */
  get bytes(): number {
    return this.#head === NO_SECTOR
      ? 0
      : (this.#allocator.count(this.area) - 1) * this.#allocator.flash.sectorSize + this.#end;
  }

  /** Durable on return. */
  append(sample: Sample): void {
    for (let attempt = 0; attempt <= WRITE_ATTEMPTS; attempt++) {
      if (!this.#writable) this.#turnOver();
      const record = this.#buffer.load(this.#head).encode(sample);
      this.#writable = false;
      if (!this.#buffer.write(this.#end, record)) continue;
      this.#writable = true;
      this.#end += record.length;
      return;
    }
    throw flashBroken();
  }

  /** The first sample that was written after the position and is still there. */
  after(position: Position): StoredSample | undefined {
    if (position >= this.end) return undefined;
    const allocator = this.#allocator;
    let sector = allocator.after(this.area, Math.max(0, Math.floor(position / allocator.flash.sectorSize) - 1));
    for (; sector !== NO_SECTOR; sector = allocator.after(this.area, allocator.sequenceOf(sector))) {
      const buffer = this.#buffer.load(sector);
      const skipped = position - this.#position(sector, 0);
      for (let at = FIRST_RECORD; buffer.endOf(at); at = buffer.endOf(at)) {
        const sample = at >= skipped && this.#sampleAt(sector, at);
        if (sample) return sample;
      }
    }
    return undefined;
  }

  /** The source's samples up to the position, the newest first. */
  *searchBack(source: number, end = this.end): PausableIterator<StoredSample> {
    const allocator = this.#allocator;
    let sector = allocator.before(this.area, Math.ceil(end / allocator.flash.sectorSize));
    while (sector !== NO_SECTOR) {
      const sequence = allocator.sequenceOf(sector);
      for (let at = end - this.#position(sector, 0); at && allocator.sequenceOf(sector) === sequence; ) {
        at = this.#buffer.load(sector).findLast(source, at);
        yield at ? this.#sampleAt(sector, at) : undefined;
      }
      sector = allocator.before(this.area, sequence);
    }
  }

  /** What was there when the search began, oldest first. A range leaves out the samples that have no time. */
  *search(source: number, range?: TimeRange): PausableIterator<StoredSample> {
    const allocator = this.#allocator;
    const end = this.end;
    const newest = allocator.sequence;
    // While the search is suspended, a sector may be given up and used again.
    const isThere = (sector: number): boolean =>
      allocator.sequenceOf(sector) > 0 && allocator.sequenceOf(sector) <= newest;
    let passed = 0;
    for (const sector of allocator.sectorsOf(this.area)) {
      const wanted = isThere(sector) && (!range || this.#mayHold(sector, range));
      for (let at = FIRST_RECORD; wanted && isThere(sector); ) {
        const offset = this.#buffer.load(sector).find(source, at);
        if (!offset || this.#position(sector, offset) >= end) break;
        at = this.#buffer.endOf(offset);
        const sample = this.#sampleAt(sector, offset);
        if (sample && (!range || isWithin(sample.utc, range))) yield sample;
        else if (++passed % PASSED_PER_TURN === 0) yield undefined;
      }
      if (wanted || ++passed % PASSED_PER_TURN === 0) yield undefined;
    }
  }

  /** The positions of the sector that this tier was writing to when another tier's position was reached. */
  sectorInUseAt(position: Position): { from: Position; to: Position } {
    const { sectorSize } = this.#allocator.flash;
    const sector = this.#allocator.before(this.area, Math.floor(position / sectorSize));
    return { from: this.#position(sector, 0), to: this.#position(sector, sectorSize) };
  }

  /** Adds the catalog's entries that the tier refers to. */
  markUsed(used: Uint8Array): void {
    for (const sector of this.#allocator.sectorsOf(this.area)) {
      const buffer = this.#buffer.load(sector);
      for (let at = FIRST_RECORD; buffer.endOf(at); at = buffer.endOf(at)) {
        const chain = buffer.startsChain(at) && buffer.chainTo(at);
        if (chain) used[chain.source] = used[chain.layout] = 1;
      }
    }
  }

  #sampleAt(sector: number, offset: number): StoredSample | undefined {
    const chain = this.#buffer.chainTo(offset);
    if (!chain) return undefined;
    const { source, layout, generation, epoch, seconds } = chain;
    const utc = this.#epochs.utcOf(epoch, seconds * SECOND);
    const position = this.#position(sector, this.#buffer.endOf(offset));
    return { source, layout, generation, epoch, seconds, utc, values: chain.values(), position };
  }

  #position(sector: number, offset: number): Position {
    return this.#allocator.sequenceOf(sector) * this.#allocator.flash.sectorSize + offset;
  }

  #mayHold(sector: number, range: TimeRange): boolean {
    const seal = readFooter(this.#allocator.flash, sector);
    if (!seal) return true;
    const origin = this.#epochs.utcOf(seal.epoch, 0);
    return origin !== undefined && origin + seal.from < range.to && origin + seal.to > range.from;
  }

  #turnOver(): void {
    const { flash } = this.#allocator;
    if (this.#head !== NO_SECTOR && !readFooter(flash, this.#head)) writeFooter(flash, this.#head, this.#sealOfHead());
    this.#head = this.#allocator.allocate(this.area);
    this.#end = FIRST_RECORD;
  }

  #sealOfHead(): SectorFooter {
    const buffer = this.#buffer.load(this.#head);
    const dated = { epoch: 0, from: Infinity, to: 0 };
    const waiting = { epoch: this.#epochs.waiting, from: Infinity, to: 0 };
    for (
      let start = buffer.find(ANY_SOURCE, FIRST_RECORD);
      start;
      start = buffer.find(ANY_SOURCE, buffer.endOf(start))
    ) {
      if (!buffer.startsChain(start)) continue;
      // Chain by chain, so that each record is read once.
      for (let at = start; at && (at === start || !buffer.startsChain(at)); ) {
        const chain = buffer.chainTo(at);
        const utc = chain && this.#epochs.utcOf(chain.epoch, chain.seconds * SECOND);
        if (utc !== undefined) widen(dated, utc);
        else if (chain?.epoch === waiting.epoch) widen(waiting, chain.seconds * SECOND);
        at = buffer.find(buffer.sourceAt(at), buffer.endOf(at));
      }
    }
    if (!waiting.to) return dated;
    return dated.to ? { epoch: 0, from: 0, to: Infinity } : waiting;
  }
}

function isWithin(utc: number | undefined, { from, to }: TimeRange): boolean {
  return utc !== undefined && utc >= from && utc < to;
}

function widen(range: { from: number; to: number }, time: number): void {
  range.from = Math.min(range.from, time);
  range.to = Math.max(range.to, time + SECOND);
}

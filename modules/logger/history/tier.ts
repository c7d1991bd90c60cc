import { SECOND } from "../../base/time.js";
import { AREA } from "../../storage/areas.js";
import { flashBroken, WRITE_ATTEMPTS } from "../../storage/commit.js";
import { NO_SECTOR, type SectorAllocator } from "../../storage/sector-allocator.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import type { DeltaBlock } from "./delta-block.js";
import type { Epochs } from "./epochs.js";
import type { TierName } from "./periods.js";
import { ANY_SOURCE, FIRST_RECORD } from "./record-codec.js";
import type { PausableIterator, Position, Sample, StoredSample, TimeRange } from "./sample.js";
import type { SectorBuffer } from "./sector-buffer.js";
import { readFooter, type SectorFooter, writeFooter } from "./sector-footer.js";

/** A report searches the same few ranges for every meter. */
const KEPT_RANGES = 4;
/** How many samples a search skips before it pauses. */
const SKIPPED_PER_PAUSE = 16;
/** A sample that a filter has declined counts as so many, since the filter may have read other sectors. */
const FILTER_COST = 6;

/** The sectors that may hold samples of a range. It is valid until the next sector is allocated or an epoch is dated. */
interface Candidates extends TimeRange {
  readonly sequence: number;
  readonly waiting: number;
  /** Of a Uint16Array, which itself would take four more slots of XS's heap. */
  readonly sectors: ArrayBufferLike;
}

/** A log of samples in the order of their writing. The allocator evicts its oldest sector when it needs one. */
export class Tier {
  readonly name: TierName;
  readonly area: number;
  readonly #allocator: SectorAllocator;
  readonly #sectorSize: number;
  readonly #buffer: SectorBuffer;
  readonly #epochs: Epochs;
  #head: number;
  #end = FIRST_RECORD;
  /** Nothing may follow a write that failed or was interrupted, since readers stop there. */
  #writable = false;
  /** The newest first. */
  #candidates: readonly Candidates[] = [];
  /** The index of the sector in which `has` last found a sample. */
  #lastFound = 0;

  constructor(name: TierName, allocator: SectorAllocator, buffer: SectorBuffer, epochs: Epochs) {
    this.name = name;
    this.area = AREA[name];
    this.#allocator = allocator;
    this.#sectorSize = allocator.flash.sectorSize;
    this.#buffer = buffer;
    this.#epochs = epochs;
    this.#head = allocator.before(this.area, Infinity);
    if (this.#head === NO_SECTOR) return;
    this.#end = buffer.load(this.#head).endBefore(Infinity);
    this.#writable = buffer.isErasedFrom(this.#end);
  }

  get end(): Position {
    return this.#position(this.#head, this.#end);
  }

  /** Of the flash, without what is still free in the newest sector. */
  get bytes(): number {
    return this.#head === NO_SECTOR ? 0 : (this.#allocator.count(this.area) - 1) * this.#sectorSize + this.#end;
  }

  /** Durable on return. */
  append(sample: Sample): void {
    for (let attempt = 0; attempt <= WRITE_ATTEMPTS; attempt++) {
      if (!this.#writable) this.#startSector();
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
    let sector = allocator.after(this.area, Math.max(0, Math.floor(position / this.#sectorSize) - 1));
    for (; sector !== NO_SECTOR; sector = allocator.after(this.area, allocator.sequenceOf(sector))) {
      const buffer = this.#buffer.load(sector);
      const start = this.#position(sector, 0);
      for (let at = buffer.endBefore(Math.max(0, position - start)); buffer.endOf(at); at = buffer.endOf(at)) {
        const block = buffer.decode(at);
        if (block && block.source < CATALOG_KEYS) return block.sample(this.#utcOf(block), start + buffer.endOf(at));
      }
    }
    return undefined;
  }

  /** The source's samples up to the position, the newest first. */
  *searchBack(source: number, end = this.end): PausableIterator<StoredSample> {
    const allocator = this.#allocator;
    const buffer = this.#buffer;
    let sector = allocator.before(this.area, Math.ceil(end / this.#sectorSize));
    while (sector !== NO_SECTOR) {
      const sequence = allocator.sequenceOf(sector);
      const start = sequence * this.#sectorSize;
      for (let at = end - start; at && allocator.sequenceOf(sector) === sequence; ) {
        at = buffer.load(sector).findLast(source, at);
        const block = at ? buffer.decode(at) : undefined;
        yield block?.sample(this.#utcOf(block), start + buffer.endOf(at));
      }
      sector = allocator.before(this.area, sequence);
    }
  }

  /**
   * What was there when the search began, oldest first. A range leaves out the samples that have no time.
   * `accepts` can skip a sample before its values are made. It may use the buffer for another search.
   */
  *search(source: number, range?: TimeRange, accepts?: SampleFilter): PausableIterator<StoredSample> {
    const allocator = this.#allocator;
    const buffer = this.#buffer;
    const end = this.end;
    const newest = allocator.sequence;
    const sectors = range ? this.#sectorsIn(range) : allocator.sectorsOf(this.area);
    let skipped = 0;
    for (let index = 0; index < sectors.length; index++) {
      const sector = sectors[index]!;
      const sequence = allocator.sequenceOf(sector);
      const start = sequence * this.#sectorSize;
      // While the search is suspended, a sector may be evicted and used again.
      for (let at = FIRST_RECORD; sequence && sequence <= newest && allocator.sequenceOf(sector) === sequence; ) {
        const offset = buffer.load(sector).find(source, at);
        if (!offset) buffer.checkEnd();
        if (!offset || start + offset >= end) break;
        at = buffer.endOf(offset);
        const block = buffer.decode(offset);
        const utc = block && this.#utcOf(block);
        if (!block || (range && (utc === undefined || utc < range.from || utc >= range.to))) skipped++;
        else if (accepts && !accepts(block.source, utc, start + at)) skipped += FILTER_COST;
        else if (!accepts || buffer.load(sector).decode(offset)) yield block.sample(utc, start + at);
        if (skipped < SKIPPED_PER_PAUSE) continue;
        skipped = 0;
        yield undefined;
      }
      yield undefined;
    }
  }

  /** Whether the source has a sample at that time. It is quick when it is asked in the order of time. */
  has(source: number, utc: number): boolean {
    const sectors = this.#allocator.sectorsOf(this.area);
    for (let step = 0; step < sectors.length; step++) {
      const index = (this.#lastFound + step) % sectors.length;
      if (step && !this.#mayHold(sectors[index]!, utc, utc + 1)) continue;
      const buffer = this.#buffer.load(sectors[index]!);
      for (let at = buffer.find(source, FIRST_RECORD); at; at = buffer.find(source, buffer.endOf(at))) {
        const block = buffer.decode(at);
        if (!block || this.#utcOf(block) !== utc) continue;
        this.#lastFound = index;
        return true;
      }
    }
    return false;
  }

  /** The positions of the sector that this tier was writing to when another tier's position was reached. */
  sectorInUseAt(position: Position): { from: Position; to: Position } {
    const sector = this.#allocator.before(this.area, Math.floor(position / this.#sectorSize));
    return { from: this.#position(sector, 0), to: this.#position(sector, this.#sectorSize) };
  }

  /** Marks the catalog's entries that the tier refers to. */
  markUsed(used: Uint8Array): void {
    for (const sector of this.#allocator.sectorsOf(this.area)) {
      const buffer = this.#buffer.load(sector);
      for (let at = FIRST_RECORD; buffer.endOf(at); at = buffer.endOf(at)) {
        const block = buffer.startsBlock(at) && buffer.decode(at);
        if (block) used[block.source % CATALOG_KEYS] = used[block.layout % CATALOG_KEYS] = 1;
      }
    }
  }

  #utcOf(block: DeltaBlock): number | undefined {
    return this.#epochs.utcOf(block.epoch, block.seconds * SECOND);
  }

  #position(sector: number, offset: number): Position {
    return this.#allocator.sequenceOf(sector) * this.#sectorSize + offset;
  }

  #sectorsIn({ from, to }: TimeRange): Readonly<Uint16Array> {
    const { sequence } = this.#allocator;
    const { waiting } = this.#epochs;
    const known =
      this.#candidates[0]?.sequence === sequence && this.#candidates[0].waiting === waiting ? this.#candidates : [];
    for (let index = 0; index < known.length; index++) {
      if (known[index]!.from === from && known[index]!.to === to) return new Uint16Array(known[index]!.sectors);
    }
    const sectors = this.#allocator.sectorsOf(this.area).slice();
    let count = 0;
    for (const sector of sectors) if (this.#mayHold(sector, from, to)) sectors[count++] = sector;
    const found = { from, to, sequence, waiting, sectors: sectors.slice(0, count).buffer };
    this.#candidates = [found, ...known.slice(0, KEPT_RANGES - 1)];
    return new Uint16Array(found.sectors);
  }

  #mayHold(sector: number, from: number, to: number): boolean {
    const footer = readFooter(this.#allocator.flash, sector);
    if (!footer) return true;
    const origin = this.#epochs.utcOf(footer.epoch, 0);
    return origin !== undefined && origin + footer.from < to && origin + footer.to > from;
  }

  #startSector(): void {
    if (this.#head !== NO_SECTOR) this.#closeHead();
    this.#head = this.#allocator.allocate(this.area);
    this.#end = FIRST_RECORD;
  }

  #closeHead(): void {
    const { flash } = this.#allocator;
    if (readFooter(flash, this.#head)) return;
    const footer = this.#footerOfHead();
    try {
      writeFooter(flash, this.#head, footer);
    } catch {
      // A sector that reports errors must not keep the tier from moving on to the next.
      this.#allocator.reportDamage(this.#head);
    }
  }

  #footerOfHead(): SectorFooter {
    const buffer = this.#buffer.load(this.#head);
    const dated = { epoch: 0, from: Infinity, to: 0 };
    const waiting = { epoch: this.#epochs.waiting, from: Infinity, to: 0 };
    for (let at = buffer.find(ANY_SOURCE, FIRST_RECORD); at; at = buffer.find(ANY_SOURCE, buffer.endOf(at))) {
      const block = buffer.decode(at);
      const utc = block && this.#utcOf(block);
      if (utc !== undefined) widen(dated, utc);
      else if (block?.epoch === waiting.epoch) widen(waiting, block.seconds * SECOND);
    }
    if (!waiting.to) return dated;
    return dated.to ? { epoch: 0, from: 0, to: Infinity } : waiting;
  }
}

export type SampleFilter = (source: number, utc: number | undefined, position: Position) => boolean;

function widen(range: { from: number; to: number }, time: number): void {
  range.from = Math.min(range.from, time);
  range.to = Math.max(range.to, time + SECOND);
}

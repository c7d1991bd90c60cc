import { frozen } from "../base/frozen.js";
import { MINUTE, SECOND } from "../base/time.js";
import { frameLength } from "../mbus/link/frames.js";
import type { Clock } from "../platform/clock.js";
import { AREA, TABLE_SHARE } from "./areas.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { type CachedReadout, ReadoutCache } from "./readout-cache.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { SharedValues } from "./shared-values.js";
import { Table } from "./table.js";

interface Stored {
  readonly utc: number | undefined;
  /** The store had room only for the readout's first telegrams. */
  readonly partial: boolean;
}

export interface StoredReadout extends Stored {
  readonly readout: Uint8Array;
}

/** What was decoded from a readout. Meters of one kind have the same layout, which is stored once. */
export interface EncodedSummary {
  readonly layout: Uint8Array;
  readonly values: Uint8Array;
}

export interface StoredSummary extends Stored, EncodedSummary {}

// The table's keys: a readout has its meter's number, and its summary that number plus SUMMARIES. The layouts follow.
const MAX_METER_NUMBER = 250;
const SUMMARIES = 256;
const FIRST_LAYOUT = 512;
const LAYOUT_COUNT = 128;
/** Of the table's share. */
const LAYOUT_SHARE = 0.5;

/** Readouts go straight to flash while they stay under 2.6 MB a day, which 250 meters read hourly do. */
const BYTES_PER_SECOND = 30;
const BURST_BYTES = 128 * 1024;
const CACHE_TIME = 10 * MINUTE;

const PARTIAL = 1;
/** The flags and the time. */
const PREFIX_SIZE = 9;
/** A stored summary: the flags, the CRC of its readout's entry, the time or 0, the layout's reference, the values. */
const OFFSET = frozen({ readoutCrc: 1, utc: 3, reference: 11 });
const REFERENCE_SIZE = 4;
/** Enough for the headers of a sector, an entry and a summary. */
const HEADERS_SIZE = 64;

/** The latest readout of each meter, and its summary. */
export class Readouts {
  readonly #table: Table;
  readonly #layouts: SharedValues;
  readonly #clock: Clock;
  /** Of a layout, and of a summary's values. */
  readonly #maxLength: number;
  readonly #cache = new ReadoutCache();
  #cachedSince = 0;
  /** The last readout that had to be cut, whole, for the listeners that ask for it at once. */
  #uncut: (CachedReadout & { readonly number: number }) | undefined;
  #allowance = BURST_BYTES;
  #allowanceAt: number;

  constructor(allocator: SectorAllocator, clock: Clock) {
    const share = TABLE_SHARE.readouts;
    const { sectorCount, sectorSize } = allocator.flash;
    this.#table = new Table(allocator, { area: AREA.readouts, keyCount: FIRST_LAYOUT + LAYOUT_COUNT, share });
    this.#layouts = new SharedValues(this.#table, {
      firstKey: FIRST_LAYOUT,
      count: LAYOUT_COUNT,
      maxBytes: LAYOUT_SHARE * share * sectorCount * sectorSize,
      references: () => this.#references(),
    });
    this.#clock = clock;
    this.#maxLength = sectorSize - HEADERS_SIZE;
    this.#allowanceAt = clock.uptime();
  }

  /** The summary is dropped if there is no room for its layout. */
  put(number: number, readout: Uint8Array, utc: number | undefined, encoded?: EncodedSummary): void {
    const now = this.#clock.uptime();
    const earned = ((now - this.#allowanceAt) / SECOND) * BYTES_PER_SECOND;
    this.#allowance = Math.min(BURST_BYTES, this.#allowance + earned);
    this.#allowanceAt = now;
    if (now - this.#cachedSince >= CACHE_TIME) this.flush();
    if (!this.#cache.size) this.#cachedSince = now;
    const summary = this.#withReference(number, encoded);
    this.#forget(number);
    const length = readout.length + summary.length;
    const waits = this.#allowance < length && this.#table.has(number) && this.#cache.hasRoomFor(length);
    if (waits) this.#cache.add(number, { readout, summary, utc });
    else this.#write(number, { readout, summary, utc });
  }

  get(number: number): StoredReadout | undefined {
    const held = this.#inRam(number);
    if (held) return { readout: held.readout, utc: held.utc, partial: false };
    const bytes = this.#table.get(number);
    if (!bytes) return undefined;
    const reader = new ByteReader(bytes);
    const partial = (reader.byte() & PARTIAL) !== 0;
    const utc = reader.varint() || undefined;
    return { readout: reader.rest(), utc, partial };
  }

  /** Undefined where the readout was stored without one, as earlier releases did. */
  summary(number: number): StoredSummary | undefined {
    const held = this.#inRam(number);
    if (held) return held.summary.length ? this.#withLayout(held.summary, held.utc, false) : undefined;
    const bytes = this.#table.get(SUMMARIES + number);
    if (!bytes) return undefined;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    // After a power cut or a rollback to an earlier release, the readout may be newer than the summary.
    if (view.getUint16(OFFSET.readoutCrc, true) !== this.#table.checksum(number)) return undefined;
    const utc = view.getFloat64(OFFSET.utc, true) || undefined;
    return this.#withLayout(bytes.subarray(OFFSET.reference), utc, (bytes[0]! & PARTIAL) !== 0);
  }

  delete(number: number): void {
    this.#forget(number);
    this.#table.delete(number);
    this.#table.delete(SUMMARIES + number);
    this.#layouts.released();
  }

  flush(): void {
    while (this.#cache.size) {
      const number = this.#cache.oldest;
      this.#write(number, this.#cache.get(number)!);
      this.#cache.delete(number);
    }
  }

  #inRam(number: number): CachedReadout | undefined {
    return this.#uncut?.number === number ? this.#uncut : this.#cache.get(number);
  }

  #forget(number: number): void {
    this.#cache.delete(number);
    if (this.#uncut?.number === number) this.#uncut = undefined;
  }

  /** The layout's reference and the values, or nothing. */
  #withReference(number: number, encoded: EncodedSummary | undefined): Uint8Array {
    const before = this.#reference(number);
    const fits = encoded && Math.max(encoded.layout.length, encoded.values.length) <= this.#maxLength;
    const reference = fits ? this.#layouts.add(encoded.layout) : undefined;
    if (before !== undefined && before !== reference) this.#layouts.released();
    if (reference === undefined) return new Uint8Array(0);
    const bytes = new Uint8Array(REFERENCE_SIZE + encoded!.values.length);
    new DataView(bytes.buffer).setUint32(0, reference, true);
    bytes.set(encoded!.values, REFERENCE_SIZE);
    return bytes;
  }

  #withLayout(summary: Uint8Array, utc: number | undefined, partial: boolean): StoredSummary | undefined {
    const layout = this.#layouts.get(referenceIn(summary));
    return layout && { layout, values: summary.subarray(REFERENCE_SIZE), utc, partial };
  }

  #reference(number: number): number | undefined {
    const summary = this.#inRam(number)?.summary ?? this.#table.get(SUMMARIES + number)?.subarray(OFFSET.reference);
    return summary?.length ? referenceIn(summary) : undefined;
  }

  *#references(): Generator<number, void> {
    for (let number = 1; number <= MAX_METER_NUMBER; number++) {
      const reference = this.#reference(number);
      if (reference !== undefined) yield reference;
    }
  }

  #write(number: number, { readout, summary, utc }: CachedReadout): void {
    const kept = readout.subarray(0, this.#lengthThatFits(number, readout));
    const flags = kept.length < readout.length ? PARTIAL : 0;
    const time = Math.max(0, Math.floor(utc ?? 0));
    this.#table.force(number, new ByteWriter().byte(flags).varint(time).bytes(kept).finish());
    if (summary.length) this.#writeSummary(number, flags, time, summary);
    else this.#table.delete(SUMMARIES + number);
    this.#allowance = Math.max(0, this.#allowance - kept.length - summary.length);
    if (flags) this.#uncut = { number, readout: readout.slice(), summary, utc };
  }

  #writeSummary(number: number, flags: number, time: number, summary: Uint8Array): void {
    const bytes = new Uint8Array(OFFSET.reference + summary.length);
    const view = new DataView(bytes.buffer);
    bytes[0] = flags;
    view.setUint16(OFFSET.readoutCrc, this.#table.checksum(number)!, true);
    view.setFloat64(OFFSET.utc, time, true);
    bytes.set(summary, OFFSET.reference);
    this.#table.force(SUMMARIES + number, bytes);
  }

  /** Whole telegrams, and always the first, which names the meter and holds its main values. */
  #lengthThatFits(number: number, readout: Uint8Array): number {
    if (this.#table.fits(number, PREFIX_SIZE + readout.length)) return readout.length;
    let length = frameLength(readout);
    while (length < readout.length) {
      const longer = length + frameLength(readout, length);
      if (!this.#table.fits(number, PREFIX_SIZE + longer)) break;
      length = longer;
    }
    return length;
  }
}

function referenceIn(summary: Uint8Array): number {
  return new DataView(summary.buffer, summary.byteOffset).getUint32(0, true);
}

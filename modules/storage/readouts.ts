import { MINUTE, SECOND } from "../base/time.js";
import { frameLength } from "../mbus/link/frames.js";
import type { Clock } from "../platform/clock.js";
import { AREA, TABLE_SHARE } from "./areas.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { ReadoutCache, type StoredReadout } from "./readout-cache.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { Table } from "./table.js";

const MAX_METER_NUMBER = 250;

/** Readouts go straight to flash while they stay under 2.6 MB a day, which 250 meters read hourly do. */
const BYTES_PER_SECOND = 30;
const BURST_BYTES = 128 * 1024;
const CACHE_TIME = 10 * MINUTE;

const PARTIAL = 1;
/** The flags and the time. */
const PREFIX_SIZE = 9;

/** The latest readout of each meter. */
export class Readouts {
  readonly #table: Table;
  readonly #clock: Clock;
  readonly #cache = new ReadoutCache();
  #cachedSince = 0;
  /** The last readout that had to be cut, whole, for those who are told of it and ask at once. */
  #uncut: { readonly number: number; readonly stored: StoredReadout } | undefined;
  #allowance = BURST_BYTES;
  #allowanceAt: number;

  constructor(pool: SectorAllocator, clock: Clock) {
    this.#table = new Table(pool, { area: AREA.readouts, keyCount: MAX_METER_NUMBER + 1, share: TABLE_SHARE.readouts });
    this.#clock = clock;
    this.#allowanceAt = clock.uptime();
  }

  put(number: number, readout: Uint8Array, utc: number | undefined): void {
    const now = this.#clock.uptime();
    const earned = ((now - this.#allowanceAt) / SECOND) * BYTES_PER_SECOND;
    this.#allowance = Math.min(BURST_BYTES, this.#allowance + earned);
    this.#allowanceAt = now;
    if (now - this.#cachedSince >= CACHE_TIME) this.flush();
    if (!this.#cache.size) this.#cachedSince = now;
    this.#forget(number);
    const waits = this.#allowance < readout.length && this.#table.has(number) && this.#cache.takes(readout.length);
    if (waits) this.#cache.add(number, readout, utc);
    else this.#write(number, { readout: readout.slice(), utc, partial: false });
  }

  get(number: number): StoredReadout | undefined {
    const held = this.#uncut?.number === number ? this.#uncut.stored : this.#cache.get(number);
    if (held) return held;
    const bytes = this.#table.get(number);
    if (!bytes) return undefined;
    const reader = new ByteReader(bytes);
    const partial = (reader.byte() & PARTIAL) !== 0;
    const utc = reader.varint() || undefined;
    return { readout: reader.rest(), utc, partial };
  }

  delete(number: number): void {
    this.#forget(number);
    this.#table.delete(number);
  }

  flush(): void {
    while (this.#cache.size) {
      const number = this.#cache.oldest;
      this.#write(number, this.#cache.get(number)!);
      this.#cache.delete(number);
    }
  }

  #forget(number: number): void {
    this.#cache.delete(number);
    if (this.#uncut?.number === number) this.#uncut = undefined;
  }

  #write(number: number, stored: StoredReadout): void {
    const kept = stored.readout.subarray(0, this.#lengthThatFits(number, stored.readout));
    const partial = kept.length < stored.readout.length;
    const writer = new ByteWriter().byte(partial ? PARTIAL : 0).varint(Math.max(0, Math.floor(stored.utc ?? 0)));
    this.#table.force(number, writer.bytes(kept).finish());
    this.#allowance = Math.max(0, this.#allowance - kept.length);
    if (partial) this.#uncut = { number, stored };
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

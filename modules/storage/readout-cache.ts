import { frozen } from "../base/frozen.js";

export interface StoredReadout {
  readonly readout: Uint8Array;
  readonly utc: number | undefined;
  /** Only the first telegrams are here, because the store had no room for all. */
  readonly partial: boolean;
}

const CACHE_BYTES = 3072;
const CACHE_ENTRIES = 16;
/** Before a cached readout: the meter's number in a byte, the length in two, and the time, or 0, in eight. */
const CACHED = frozen({ length: 1, utc: 3, readout: 11 });

/** Readouts that are newer than their copy in flash, end to end in one buffer, which takes the same heap full or empty. */
export class ReadoutCache {
  size = 0;
  readonly #buffer = new ArrayBuffer(CACHE_BYTES);
  #end = 0;

  get oldest(): number {
    return new DataView(this.#buffer).getUint8(0);
  }

  takes(length: number): boolean {
    return this.size < CACHE_ENTRIES && this.#end + CACHED.readout + length <= CACHE_BYTES;
  }

  add(number: number, readout: Uint8Array, utc: number | undefined): void {
    const head = new DataView(this.#buffer, this.#end);
    head.setUint8(0, number);
    head.setUint16(CACHED.length, readout.length);
    head.setFloat64(CACHED.utc, utc ?? 0);
    new Uint8Array(this.#buffer).set(readout, this.#end + CACHED.readout);
    this.#end += CACHED.readout + readout.length;
    this.size++;
  }

  get(number: number): StoredReadout | undefined {
    const entry = this.#find(number);
    if (!entry) return undefined;
    const readout = new Uint8Array(this.#buffer.slice(entry.start + CACHED.readout, entry.end));
    return {
      readout,
      utc: new DataView(this.#buffer).getFloat64(entry.start + CACHED.utc) || undefined,
      partial: false,
    };
  }

  delete(number: number): void {
    const entry = this.#find(number);
    if (!entry) return;
    new Uint8Array(this.#buffer).copyWithin(entry.start, entry.end, this.#end);
    this.#end -= entry.end - entry.start;
    this.size--;
  }

  #find(number: number): { start: number; end: number } | undefined {
    const view = new DataView(this.#buffer);
    for (let start = 0; start < this.#end; ) {
      const end = start + CACHED.readout + view.getUint16(start + CACHED.length);
      if (view.getUint8(start) === number) return { start, end };
      start = end;
    }
    return undefined;
  }
}

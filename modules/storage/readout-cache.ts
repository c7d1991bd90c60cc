import { frozen } from "../base/frozen.js";

export interface CachedReadout {
  readonly readout: Uint8Array;
  /** Empty if it has none. */
  readonly summary: Uint8Array;
  readonly utc: number | undefined;
}

const CACHE_BYTES = 4096;
const CACHE_ENTRIES = 16;
/** An entry: the meter's number, the lengths of all its data and of the readout, the time or 0, readout and summary. */
const OFFSET = frozen({ length: 1, readoutLength: 3, utc: 5, data: 13 });

/** Readouts that are newer than their copy in flash, end to end in one buffer, which takes the same heap full or empty. */
export class ReadoutCache {
  size = 0;
  readonly #buffer = new ArrayBuffer(CACHE_BYTES);
  #end = 0;

  get oldest(): number {
    return new DataView(this.#buffer).getUint8(0);
  }

  hasRoomFor(length: number): boolean {
    return this.size < CACHE_ENTRIES && this.#end + OFFSET.data + length <= CACHE_BYTES;
  }

  add(number: number, { readout, summary, utc }: CachedReadout): void {
    const head = new DataView(this.#buffer, this.#end);
    head.setUint8(0, number);
    head.setUint16(OFFSET.length, readout.length + summary.length);
    head.setUint16(OFFSET.readoutLength, readout.length);
    head.setFloat64(OFFSET.utc, utc ?? 0);
    const data = new Uint8Array(this.#buffer, this.#end + OFFSET.data);
    data.set(readout);
    data.set(summary, readout.length);
    this.#end += OFFSET.data + readout.length + summary.length;
    this.size++;
  }

  get(number: number): CachedReadout | undefined {
    const entry = this.#find(number);
    if (!entry) return undefined;
    const head = new DataView(this.#buffer, entry.start);
    const readoutEnd = entry.start + OFFSET.data + head.getUint16(OFFSET.readoutLength);
    return {
      readout: new Uint8Array(this.#buffer.slice(entry.start + OFFSET.data, readoutEnd)),
      summary: new Uint8Array(this.#buffer.slice(readoutEnd, entry.end)),
      utc: head.getFloat64(OFFSET.utc) || undefined,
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
    if (!this.size) return undefined;
    const view = new DataView(this.#buffer);
    for (let start = 0; start < this.#end; ) {
      const end = start + OFFSET.data + view.getUint16(start + OFFSET.length);
      if (view.getUint8(start) === number) return { start, end };
      start = end;
    }
    return undefined;
  }
}

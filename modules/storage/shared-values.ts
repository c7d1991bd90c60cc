import { sameBytes } from "../base/bytes.js";
import { crc16 } from "./crc.js";
import type { Table } from "./table.js";

export interface SharedValuesOptions {
  readonly firstKey: number;
  readonly count: number;
  readonly maxBytes: number;
  /** Every reference that is still in use. */
  references(): Iterable<number>;
}

const CRC_RANGE = 0x10000;

/**
 * Stores equal byte strings once, in a range of a table's keys. A reference is the value's index and its CRC, so one
 * that has outlived its value finds nothing. Unused values are deleted when room is needed.
 */
export class SharedValues {
  readonly #table: Table;
  readonly #options: SharedValuesOptions;
  #bytes = 0;
  #mayHaveUnused = true;

  constructor(table: Table, options: SharedValuesOptions) {
    this.#table = table;
    this.#options = options;
    this.#measure();
  }

  get(reference: number): Uint8Array | undefined {
    const bytes = this.#table.get(this.#options.firstKey + Math.floor(reference / CRC_RANGE));
    return bytes && crc16(bytes) === reference % CRC_RANGE ? bytes : undefined;
  }

  /** The value's reference, or undefined if there is no room for it. */
  add(bytes: Uint8Array): number | undefined {
    const crc = crc16(bytes);
    const index = this.#find(bytes, crc) ?? this.#insert(bytes, crc);
    return index === undefined ? undefined : index * CRC_RANGE + crc;
  }

  /** Call it when a reference is no longer used. */
  released(): void {
    this.#mayHaveUnused = true;
  }

  #find(bytes: Uint8Array, crc: number): number | undefined {
    const table = this.#table;
    const { firstKey } = this.#options;
    return this.#probe(crc, (index) => {
      const stored = table.checksum(firstKey + index) === crc && table.get(firstKey + index);
      return Boolean(stored && sameBytes(stored, bytes));
    });
  }

  #insert(bytes: Uint8Array, crc: number): number | undefined {
    const { firstKey, maxBytes } = this.#options;
    const index = this.#probe(crc, (other) => !this.#table.has(firstKey + other));
    if (index === undefined || this.#bytes + bytes.length > maxBytes) {
      if (!this.#mayHaveUnused) return undefined;
      this.#deleteUnused();
      return this.#insert(bytes, crc);
    }
    this.#table.force(firstKey + index, bytes);
    this.#bytes += bytes.length;
    return index;
  }

  /** Linear probing from the CRC, so that most values are found at the first try. */
  #probe(crc: number, accept: (index: number) => boolean): number | undefined {
    const { count } = this.#options;
    for (let step = 0; step < count; step++) if (accept((crc + step) % count)) return (crc + step) % count;
    return undefined;
  }

  #deleteUnused(): void {
    const { firstKey, count, references } = this.#options;
    const used = new Uint8Array(count);
    for (const reference of references()) used[Math.floor(reference / CRC_RANGE)] = 1;
    for (let index = 0; index < count; index++) if (!used[index]) this.#table.delete(firstKey + index);
    this.#mayHaveUnused = false;
    this.#measure();
  }

  #measure(): void {
    const { firstKey, count } = this.#options;
    this.#bytes = 0;
    for (let index = 0; index < count; index++) this.#bytes += this.#table.get(firstKey + index)?.length ?? 0;
  }
}

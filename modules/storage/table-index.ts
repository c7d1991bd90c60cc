/** The index grows by so many keys at a time. */
const STEP = 32;
const THREE_BYTE_LIMIT = 0x1000000;

/** The flash address of each key's entry, or 0. These are much of the heap at rest, so a board's take three bytes each. */
export class TableIndex {
  /** No key from here on is in use. */
  end = 0;
  readonly #width: number;
  #bytes = new Uint8Array(0);

  constructor(flashSize: number) {
    this.#width = flashSize > THREE_BYTE_LIMIT ? 4 : 3;
  }

  at(key: number): number {
    if (!(key >= 0 && key < this.end)) return 0;
    const bytes = this.#bytes;
    const start = key * this.#width;
    const low = bytes[start]! | (bytes[start + 1]! << 8) | (bytes[start + 2]! << 16);
    return this.#width === 3 ? low : low + bytes[start + 3]! * THREE_BYTE_LIMIT;
  }

  set(key: number, address: number): void {
    if (key >= this.end) {
      this.end = key - (key % STEP) + STEP;
      const longer = new Uint8Array(this.end * this.#width);
      longer.set(this.#bytes);
      this.#bytes = longer;
    }
    for (let index = 0; index < this.#width; index++) this.#bytes[key * this.#width + index] = address >>> (8 * index);
  }

  /** Visits the keys whose address is from `start` up to, but without, `end`. */
  forEach(start: number, end: number, visit: (address: number, key: number) => void): void {
    for (let key = 0; key < this.end; key++) {
      const address = this.at(key);
      if (address && address >= start && address < end) visit(address, key);
    }
  }
}

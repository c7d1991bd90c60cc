const FIRST_CAPACITY = 4;

/** Collects keys of the catalog in two bytes each, so that all 1,024 take 2 KB of heap. An array would take 16. */
export class SourceList {
  #sources = new Uint16Array(FIRST_CAPACITY);
  #count = 0;

  has(source: number): boolean {
    return this.#sources.includes(source);
  }

  add(source: number): void {
    if (this.#count === this.#sources.length) {
      const longer = new Uint16Array(2 * this.#count);
      longer.set(this.#sources);
      this.#sources = longer;
    }
    this.#sources[this.#count++] = source;
  }

  finish(): Uint16Array {
    return this.#sources.subarray(0, this.#count);
  }
}

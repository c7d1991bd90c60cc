/** What XS needs for a string or an array beside its characters, in bytes. */
const OVERHEAD = 32;

/**
 * Keeps the first results that are asked for, up to about so many bytes, and the last one. Meters come in rounds, so a
 * cache that dropped the oldest would always drop what is needed next.
 */
export class CellCache<Cells extends string | readonly string[]> {
  readonly #make: (key: number) => Cells;
  readonly #keys: number[] = [];
  readonly #results: Cells[] = [];
  #room: number;

  constructor(bytes: number, make: (key: number) => Cells) {
    this.#room = bytes;
    this.#make = make;
  }

  get(key: number): Cells {
    const known = this.#keys.indexOf(key);
    if (known >= 0) return this.#results[known]!;
    const cells = this.#make(key);
    const index = this.#room > 0 ? this.#keys.length : this.#keys.length - 1;
    if (this.#room > 0)
      this.#room -= String(cells).length + OVERHEAD * (typeof cells === "string" ? 1 : cells.length + 2);
    this.#keys[index] = key;
    this.#results[index] = cells;
    return cells;
  }
}

import { FAMILIES, type Sample } from "./families.js";

/** Different label texts. Each is a string in the heap. */
const MAX_SERIES = 48;

/**
 * Holds samples, in 13 bytes each, until it is their family's turn. When it is full it gives up the last family,
 * which then needs another walk over the meters.
 */
export class Spool {
  /** The families below this one are complete. */
  limit = FAMILIES.length;
  readonly #values: Float64Array;
  /** Of each sample: the meter's number, its family and its labels' index, in one byte each. */
  readonly #tags: Uint8Array;
  /** The physical meter, which may be exchanged before the sample is served. */
  readonly #sources: Uint16Array;
  #series: string[] = [];
  #count = 0;

  constructor(capacity: number) {
    this.#values = new Float64Array(capacity);
    this.#tags = new Uint8Array(3 * capacity);
    this.#sources = new Uint16Array(capacity);
  }

  clear(): void {
    this.limit = FAMILIES.length;
    this.#series = [];
    this.#count = 0;
  }

  add(number: number, source: number, { family, labels, value }: Sample): void {
    while (family < this.limit && this.#count === this.#values.length) this.#dropLastFamily(family);
    if (family >= this.limit) return;
    const series = this.#series.includes(labels) ? this.#series.indexOf(labels) : this.#series.length;
    if (series === MAX_SERIES) {
      this.limit = family;
      return;
    }
    this.#series[series] = labels;
    this.#tags.set([number, family, series], 3 * this.#count);
    this.#sources[this.#count] = source;
    this.#values[this.#count++] = value;
  }

  *samples(family: number): Generator<Sample & { number: number; source: number }, void> {
    for (let index = 0; index < this.#count; index++) {
      if (this.#tags[3 * index + 1] !== family) continue;
      const labels = this.#series[this.#tags[3 * index + 2]!]!;
      yield {
        family,
        number: this.#tags[3 * index]!,
        source: this.#sources[index]!,
        labels,
        value: this.#values[index]!,
      };
    }
  }

  #dropLastFamily(arriving: number): void {
    let last = arriving;
    for (let index = 0; index < this.#count; index++) last = Math.max(last, this.#tags[3 * index + 1]!);
    this.limit = Math.min(this.limit, last);
    let kept = 0;
    for (let index = 0; index < this.#count; index++) {
      if (this.#tags[3 * index + 1]! >= this.limit) continue;
      this.#tags.copyWithin(3 * kept, 3 * index, 3 * index + 3);
      this.#sources[kept] = this.#sources[index]!;
      this.#values[kept++] = this.#values[index]!;
    }
    this.#count = kept;
  }
}

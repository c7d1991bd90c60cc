import { FAMILIES, type Sample } from "./families.js";

/** Different label texts. Each is a string in the heap. */
const MAX_LABEL_TEXTS = 48;

/**
 * Holds samples, in 11 bytes each, until their family is written. When it is full it drops the last family, which then
 * needs another pass over the meters.
 */
export class SampleBuffer {
  /** The families below this one are complete. */
  limit = FAMILIES.length;
  count = 0;
  readonly families: Uint8Array;
  /** Indices into the pass's IdentityTable. */
  readonly meters: Uint8Array;
  readonly values: Float64Array;
  readonly #labelIndices: Uint8Array;
  #labelTexts: string[] = [];

  constructor(capacity: number) {
    this.families = new Uint8Array(capacity);
    this.meters = new Uint8Array(capacity);
    this.values = new Float64Array(capacity);
    this.#labelIndices = new Uint8Array(capacity);
  }

  clear(): void {
    this.limit = FAMILIES.length;
    this.#labelTexts = [];
    this.count = 0;
  }

  add(meter: number, { family, labels, value }: Sample): void {
    while (family < this.limit && this.count === this.values.length) this.#dropLastFamily(family);
    if (family >= this.limit) return;
    let labelIndex = this.#labelTexts.indexOf(labels);
    if (labelIndex < 0 && this.#labelTexts.length === MAX_LABEL_TEXTS) {
      this.limit = family;
      return;
    }
    if (labelIndex < 0) labelIndex = this.#labelTexts.push(labels) - 1;
    this.#set(this.count++, family, meter, labelIndex, value);
  }

  labels(index: number): string {
    return this.#labelTexts[this.#labelIndices[index]!]!;
  }

  #set(index: number, family: number, meter: number, labelIndex: number, value: number): void {
    this.families[index] = family;
    this.meters[index] = meter;
    this.#labelIndices[index] = labelIndex;
    this.values[index] = value;
  }

  #dropLastFamily(arriving: number): void {
    const { families, count } = this;
    let last = arriving;
    for (let index = 0; index < count; index++) if (families[index]! > last) last = families[index]!;
    this.limit = Math.min(this.limit, last);
    this.count = 0;
    for (let index = 0; index < count; index++) {
      if (families[index]! >= this.limit) continue;
      this.#set(this.count++, families[index]!, this.meters[index]!, this.#labelIndices[index]!, this.values[index]!);
    }
  }
}

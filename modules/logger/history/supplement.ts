import { SECOND } from "../../base/time.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import type { PausableIterator, Sample, StoredSample, TimeRange } from "./sample.js";
import type { Tier } from "./tier.js";

/** The numbers are part of the format. */
export const STORED_VALUES = 1;
export const KEY_DATE_COPIES = 2;

/**
 * Samples that are kept in the monthly tier, but are written long after their time and so are not in its order.
 * Their source and layout are raised by a multiple of the catalog's size. No search for readings finds them then, and
 * firmware that does not know of them finds no values in them.
 */
export class Supplement {
  readonly #tier: Tier;
  readonly #offset: number;

  constructor(tier: Tier, kind: number) {
    this.#tier = tier;
    this.#offset = kind * CATALOG_KEYS;
  }

  /** Durable on return. */
  append({ source, layout, generation, values }: Omit<Sample, "epoch" | "seconds">, utc: number): void {
    const offset = this.#offset;
    const seconds = Math.floor(utc / SECOND);
    this.#tier.append({ source: source + offset, layout: layout + offset, generation, epoch: 0, seconds, values });
  }

  /** In the order of their writing. */
  *search(source: number, range: TimeRange): PausableIterator<StoredSample> {
    for (const sample of this.#tier.search(source + this.#offset, range)) {
      yield sample && { ...sample, source, layout: sample.layout - this.#offset };
    }
  }
}

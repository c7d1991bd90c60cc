import { KEY } from "../../storage/keys.js";
import type { Documents } from "../../storage/store.js";
import { NUMBER_LIMIT } from "../meters/entry.js";

/** The meters whose last poll failed, as a bit set that survives a restart. */
export class SilentMeters {
  readonly #documents: Documents;
  readonly #bits: Uint8Array;

  constructor(documents: Documents) {
    this.#documents = documents;
    this.#bits = documents.get(KEY.silentMeters) ?? new Uint8Array((NUMBER_LIMIT >> 3) + 1);
  }

  has(number: number): boolean {
    return (this.#bits[number >> 3]! & (1 << (number & 7))) !== 0;
  }

  set(number: number, silent: boolean): void {
    if (this.has(number) === silent) return;
    this.#bits[number >> 3]! ^= 1 << (number & 7);
    this.#documents.put(KEY.silentMeters, this.#bits);
  }
}

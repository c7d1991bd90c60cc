import { NUMBER_LIMIT } from "../../logger/meters/entry.js";

/** The identities that one pass over the list has seen. One text takes less than half the heap of 250 strings. */
export class IdentityTable {
  #text = "";
  /** The identity with index i lies between `#ends[i]` and `#ends[i + 1]`. */
  readonly #ends = new Uint16Array(NUMBER_LIMIT);
  /** The meters' numbers, in the order of adding. */
  readonly numbers = new Uint8Array(NUMBER_LIMIT);
  count = 0;

  /** Returns the meter's index. */
  add(number: number, identity: string | null): number {
    this.#text += identity ?? "";
    this.#ends[this.count + 1] = this.#ends[this.count]! + (identity?.length ?? 0);
    this.numbers[this.count] = number;
    return this.count++;
  }

  /** Empty for a meter that has never answered. An identity has only letters, digits and hyphens, so needs no escaping. */
  identity(index: number): string {
    return this.#text.slice(this.#ends[index], this.#ends[index + 1]);
  }

  clear(): void {
    this.#text = "";
    this.count = 0;
  }
}

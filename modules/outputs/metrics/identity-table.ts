import { NUMBER_LIMIT } from "../../logger/meters/entry.js";

/** 250 strings would take twice the heap, and XS scans a single long one for each slice. */
const METERS_PER_TEXT = 8;

/** The identities that one pass over the list has seen. */
export class IdentityTable {
  #texts: string[] = [];
  /** Where each identity ends in its text. */
  readonly #ends = new Uint16Array(NUMBER_LIMIT);
  /** The meters' numbers, in the order of adding. */
  readonly numbers = new Uint8Array(NUMBER_LIMIT);
  count = 0;

  /** Returns the meter's index. */
  add(number: number, identity: string | null): number {
    const index = this.count++;
    const text = Math.floor(index / METERS_PER_TEXT);
    this.#texts[text] = (this.#texts[text] ?? "") + (identity ?? "");
    this.#ends[index] = this.#start(index) + (identity?.length ?? 0);
    this.numbers[index] = number;
    return index;
  }

  /** Empty for a meter that has never answered. An identity has only letters, digits and hyphens, so needs no escaping. */
  identity(index: number): string {
    return this.#texts[Math.floor(index / METERS_PER_TEXT)]!.slice(this.#start(index), this.#ends[index]);
  }

  clear(): void {
    this.#texts = [];
    this.count = 0;
  }

  #start(index: number): number {
    return index % METERS_PER_TEXT ? this.#ends[index - 1]! : 0;
  }
}

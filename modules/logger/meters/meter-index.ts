import { ID_LENGTH } from "../../mbus/master/mask.js";
import { type MeterEntry, NUMBER_LIMIT } from "./entry.js";
import { configSize } from "./stored-entry.js";

/**
 * Finds meters without reading the whole list from flash. It holds short hashes, so what it names are candidates
 * that the caller checks against their entries.
 */
export class MeterIndex {
  count = 0;
  /** The sum of the entries' `configSize`. */
  size = 0;
  /** 0 where no meter is listed. */
  readonly #polledAs = new Uint16Array(NUMBER_LIMIT);
  readonly #answeredAs = new Uint16Array(NUMBER_LIMIT);
  readonly #identity = new Uint16Array(NUMBER_LIMIT);
  /** 0 where it is not known. */
  readonly #primary = new Uint8Array(NUMBER_LIMIT);
  readonly #sizes = new Uint16Array(NUMBER_LIMIT);

  has(number: number): boolean {
    return this.#polledAs[number]! > 0;
  }

  set(entry: MeterEntry): void {
    this.delete(entry.number);
    this.count++;
    this.#sizes[entry.number] = configSize(entry);
    this.size += this.#sizes[entry.number]!;
    this.#primary[entry.number] = entry.primary ?? 0;
    this.#polledAs[entry.number] = addressHash(entry.address);
    this.#answeredAs[entry.number] = entry.secondary ? addressHash(entry.secondary) : 0;
    this.#identity[entry.number] = entry.identity ? hash(entry.identity) : 0;
  }

  delete(number: number): void {
    if (!this.has(number)) return;
    this.count--;
    this.size -= this.#sizes[number]!;
    this.#primary[number] = 0;
    this.#polledAs[number] = 0;
    this.#answeredAs[number] = 0;
    this.#identity[number] = 0;
  }

  *byAddress(address: string): Generator<number, void> {
    const wanted = addressHash(address);
    yield* positions(this.#polledAs, wanted);
    for (const number of positions(this.#answeredAs, wanted)) if (this.#polledAs[number] !== wanted) yield number;
  }

  /** None for address 0, which most meters have from the factory. */
  *byPrimary(primary: number): Generator<number, void> {
    if (primary) yield* positions(this.#primary, primary);
  }

  byIdentity(identity: string): Generator<number, void> {
    return positions(this.#identity, hash(identity));
  }
}

function* positions(values: Uint8Array | Uint16Array, wanted: number): Generator<number, void> {
  for (let at = values.indexOf(wanted); at >= 0; at = values.indexOf(wanted, at + 1)) yield at;
}

/** Of the primary address or the id. */
function addressHash(address: string): number {
  return hash(address.slice(0, ID_LENGTH));
}

/** Never 0. */
function hash(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum = (sum * 31 + text.charCodeAt(index)) % 0xffff;
  return sum + 1;
}

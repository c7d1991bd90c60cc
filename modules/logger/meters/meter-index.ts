import { ID_LENGTH } from "../../mbus/master/mask.js";
import { type MeterEntry, NUMBER_LIMIT } from "./entry.js";

/**
 * Finds meters without reading the whole list from flash. It holds short hashes, so what it names are candidates
 * that the caller checks against their entries.
 */
export class MeterIndex {
  /** 0 where no meter is listed. */
  readonly #polledAs = new Uint16Array(NUMBER_LIMIT);
  readonly #answeredAs = new Uint16Array(NUMBER_LIMIT);
  readonly #identity = new Uint16Array(NUMBER_LIMIT);

  has(number: number): boolean {
    return Boolean(this.#polledAs[number]);
  }

  set(entry: MeterEntry): void {
    this.#polledAs[entry.number] = addressHash(entry.address);
    this.#answeredAs[entry.number] = entry.secondary ? addressHash(entry.secondary) : 0;
    this.#identity[entry.number] = entry.identity ? hash(entry.identity) : 0;
  }

  delete(number: number): void {
    this.#polledAs[number] = 0;
    this.#answeredAs[number] = 0;
    this.#identity[number] = 0;
  }

  *byAddress(address: string): Generator<number, void> {
    yield* positions(this.#polledAs, addressHash(address));
    yield* positions(this.#answeredAs, addressHash(address));
  }

  byIdentity(identity: string): Generator<number, void> {
    return positions(this.#identity, hash(identity));
  }
}

function* positions(hashes: Uint16Array, wanted: number): Generator<number, void> {
  for (let at = hashes.indexOf(wanted); at >= 0; at = hashes.indexOf(wanted, at + 1)) yield at;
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

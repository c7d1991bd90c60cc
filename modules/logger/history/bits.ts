import { ByteWriter } from "../../storage/bytes.js";

/** How many bits of a big integer are handled as one number. */
const GROUP = 24;
const LENGTH_ORDER = 4;

/** Folds the sign into the lowest bit, so that small numbers of either sign make short codes. */
export function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

export function unzigzag(code: number): number {
  return code % 2 ? -(code + 1) / 2 : code / 2;
}

/** Packs numbers without regard to byte boundaries, most significant bit first. */
export class BitWriter {
  readonly #bytes = new ByteWriter();
  #byte = 1;

  /** Exponential Golomb code: values below 2^order take order + 1 bits, and each doubling takes two more. */
  golomb(value: number, order: number): this {
    const digits = (value + 2 ** order).toString(2);
    return this.#digits(digits.padStart(2 * digits.length - 1 - order, "0"));
  }

  /** The number of binary digits, the digits, and the sign. */
  integer(value: bigint): this {
    const digits = value === 0n ? "" : (value < 0n ? -value : value).toString(2);
    return this.golomb(digits.length, LENGTH_ORDER).#digits(digits + (value < 0n ? "1" : "0"));
  }

  finish(): Uint8Array {
    while (this.#byte !== 1) this.#digits("0");
    return this.#bytes.finish();
  }

  #digits(digits: string): this {
    for (let index = 0; index < digits.length; index++) {
      // The leading 1 counts the bits: it leaves the byte when that is full.
      this.#byte = (this.#byte << 1) | (digits.charCodeAt(index) & 1);
      if (this.#byte < 0x100) continue;
      this.#bytes.byte(this.#byte);
      this.#byte = 1;
    }
    return this;
  }
}

/** Reads what BitWriter wrote. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #bit: number;

  constructor(bytes: Uint8Array, offset: number) {
    this.#bytes = bytes;
    this.#bit = offset * 8;
  }

  golomb(order: number): number {
    const bytes = this.#bytes;
    let bit = this.#bit;
    while (bit >> 3 < bytes.length && !(bytes[bit >> 3]! & (0x80 >> (bit & 7)))) bit++;
    const zeros = bit - this.#bit;
    this.#bit = bit;
    return this.#number(zeros + order + 1) - 2 ** order;
  }

  integer(): bigint {
    let value = 0n;
    const length = Math.min(this.golomb(LENGTH_ORDER), this.#bytes.length * 8);
    for (let rest = length; rest > 0; rest -= GROUP) {
      const count = Math.min(rest, GROUP);
      value = value * BigInt(1 << count) + BigInt(this.#number(count));
    }
    return this.#number(1) ? -value : value;
  }

  #number(count: number): number {
    let value = 0;
    let bit = this.#bit;
    for (const end = bit + count; bit < end; ) {
      const left = 8 - (bit & 7);
      const taken = Math.min(left, end - bit);
      value = value * (1 << taken) + ((this.#bytes[bit >> 3]! >> (left - taken)) & ((1 << taken) - 1));
      bit += taken;
    }
    this.#bit = bit;
    return value;
  }
}

/** Bits that are handled at once, so that JavaScript's 32-bit operators can do it. */
const GROUP = 16;
const GROUP_RANGE = 0x10000;
/** No Golomb code that is written has more binary digits. */
const MAX_CODE_DIGITS = 44;

/** Folds the sign into the lowest bit, so that small numbers of either sign make short codes. */
export function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

export function unzigzag(code: number): number {
  return code % 2 ? -(code + 1) / 2 : code / 2;
}

/** Packs numbers without regard to byte boundaries, most significant bit first. */
export class BitWriter {
  readonly #bytes: number[] = [];
  /** The lowest `#count` bits are not in `#bytes` yet. */
  #buffer = 0;
  #count = 0;

  /** Exponential Golomb code: values below 2^order take order + 1 bits, and each doubling takes two more. */
  golomb(value: number, order: number): this {
    const shifted = value + (order < GROUP ? 1 << order : 2 ** order);
    const digits = shifted < 2 ** 32 ? 32 - Math.clz32(shifted) : 64 - Math.clz32(shifted / 2 ** 32);
    return this.#number(shifted, 2 * digits - 1 - order);
  }

  /** The number of binary digits as a Golomb code of the order, the digits, and the sign. */
  integer(value: bigint, order: number): this {
    const digits = value === 0n ? "" : (value < 0n ? -value : value).toString(2);
    this.golomb(digits.length, order);
    for (let start = 0; start < digits.length; start += GROUP) {
      const group = digits.slice(start, start + GROUP);
      this.#number(Number.parseInt(group, 2), group.length);
    }
    return this.#number(value < 0n ? 1 : 0, 1);
  }

  /** Filled up with zeros. */
  finish(): number[] {
    return this.#number(0, -this.#count & 7).#bytes;
  }

  #number(value: number, width: number): this {
    if (width > GROUP)
      return this.#number(Math.floor(value / GROUP_RANGE), width - GROUP).#number(value & 0xffff, GROUP);
    const buffer = (this.#buffer << width) | value;
    let count = this.#count + width;
    for (; count >= 8; count -= 8) this.#bytes.push((buffer >> (count - 8)) & 0xff);
    this.#buffer = buffer & 0xff;
    this.#count = count;
    return this;
  }
}

/** Reads what BitWriter wrote. Positions are in bits. */
export class BitReader {
  position: number;
  readonly #bytes: Uint8Array;
  readonly #end: number;

  constructor(bytes: Uint8Array, position: number, end: number) {
    this.position = position;
    this.#bytes = bytes;
    this.#end = end;
  }

  /** Whether it has read past the end, or met a code that is too long. What it returned then is of no use. */
  get overrun(): boolean {
    return this.position > this.#end;
  }

  golomb(order: number): number {
    let digits = order + 1;
    while (digits <= MAX_CODE_DIGITS && !this.number(1)) digits++;
    if (digits > MAX_CODE_DIGITS) this.position = this.#end + 1;
    return this.overrun ? 0 : 2 ** (digits - 1) + this.number(digits - 1) - 2 ** order;
  }

  integer(order: number): bigint {
    let value = 0n;
    for (let rest = this.golomb(order); rest > 0 && !this.overrun; rest -= GROUP) {
      const width = Math.min(rest, GROUP);
      value = value * BigInt(1 << width) + BigInt(this.number(width));
    }
    return this.number(1) ? -value : value;
  }

  number(width: number): number {
    let value = 0;
    let bit = this.position;
    this.position += width;
    if (this.overrun) return 0;
    while (bit < this.position) {
      const left = 8 - (bit & 7);
      const taken = Math.min(left, this.position - bit);
      value = value * (1 << taken) + ((this.#bytes[bit >> 3]! >> (left - taken)) & ((1 << taken) - 1));
      bit += taken;
    }
    return value;
  }
}

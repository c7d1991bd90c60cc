import { Decimal } from "../../base/decimal.js";
import { type BitReader, BitWriter, unzigzag, zigzag } from "./bits.js";
import type { Sample } from "./sample.js";

/** To read one sample, all before it in its chain have to be read. */
const MAX_LINKS = 16;
const LARGEST_STEP = 2 ** 29;

// A value's code, from DIFFERENCE on, is its difference to the value before.
const MISSING = 0;
const LITERAL = 1;
const DIFFERENCE = 2;

// The orders of the Golomb codes.
const LAYOUT_ORDER = 4;
const TIME_ORDER = 31;
const COUNT_ORDER = 3;
const EXPONENT_ORDER = 3;
const FIRST_DIFFERENCE_ORDER = 6;

/** One value's way through a chain. */
class Track {
  #literal: Decimal | undefined;
  /** The differences since the literal, in units of its last digit. Plain numbers keep reading fast. */
  #sum = 0;
  #missing = true;
  #order = 0;

  get value(): Decimal | null {
    if (this.#missing) return null;
    const literal = this.#literal!;
    return this.#sum ? new Decimal(literal.coefficient + BigInt(this.#sum), literal.exponent) : literal;
  }

  write(bits: BitWriter, value: Decimal | null): void {
    const code = value ? this.#codeOf(value) : MISSING;
    bits.golomb(code, this.#order);
    if (code === LITERAL) bits.golomb(zigzag(value!.exponent), EXPONENT_ORDER).integer(value!.coefficient);
  }

  read(bits: BitReader): void {
    const code = bits.golomb(this.#order);
    this.#missing = code === MISSING;
    if (code >= DIFFERENCE) {
      this.#sum += unzigzag(code - DIFFERENCE);
      // The next difference is expected to be about as large as the last ones.
      this.#order = (this.#order + 32 - Math.clz32(code)) >> 1;
    } else if (code === LITERAL) {
      const exponent = unzigzag(bits.golomb(EXPONENT_ORDER));
      this.#literal = new Decimal(bits.integer(), exponent);
      this.#sum = 0;
      this.#order = FIRST_DIFFERENCE_ORDER;
    }
  }

  #codeOf(value: Decimal): number {
    const literal = this.#literal;
    const coefficient = literal && value.coefficientAt(literal.exponent);
    if (coefficient === undefined) return LITERAL;
    const difference = Number(coefficient - literal!.coefficient) - this.#sum;
    return Math.abs(difference) < LARGEST_STEP ? DIFFERENCE + zigzag(difference) : LITERAL;
  }
}

/** Successive samples of one source: the first in full, and each further one as its difference to the one before. */
export class DeltaBlock {
  readonly source: number;
  readonly layout: number;
  readonly generation: number;
  readonly epoch: number;
  readonly #tracks: Track[] = [];
  #seconds: number;
  #interval = 0;
  #links = 1;

  /** Reads what `start` wrote. */
  constructor(source: number, bits: BitReader) {
    this.source = source;
    this.layout = bits.golomb(LAYOUT_ORDER);
    this.generation = bits.golomb(0);
    this.epoch = bits.golomb(0);
    this.#seconds = bits.golomb(TIME_ORDER);
    for (let count = bits.golomb(COUNT_ORDER) & 0xff; count > 0; count--) this.#tracks.push(new Track());
    for (const track of this.#tracks) track.read(bits);
  }

  static start({ layout, generation, epoch, seconds, values }: Sample): Uint8Array {
    const bits = new BitWriter().golomb(layout, LAYOUT_ORDER).golomb(generation, 0).golomb(epoch, 0);
    bits.golomb(seconds, TIME_ORDER).golomb(values.length, COUNT_ORDER);
    for (const value of values) new Track().write(bits, value);
    return bits.finish();
  }

  /** Of the sample that was read last. */
  get seconds(): number {
    return this.#seconds;
  }

  values(): (Decimal | null)[] {
    return this.#tracks.map((track) => track.value);
  }

  /** The sample as the next link, or undefined if it has to start a chain of its own. */
  link({ layout, generation, epoch, seconds, values }: Sample): Uint8Array | undefined {
    const alike = layout === this.layout && generation === this.generation && epoch === this.epoch;
    if (!alike || this.#links === MAX_LINKS) return undefined;
    const bits = new BitWriter().golomb(zigzag(seconds - this.#seconds - this.#interval), 0);
    for (let index = 0; index < values.length; index++) this.#tracks[index]!.write(bits, values[index]!);
    return bits.finish();
  }

  /** Reads what `link` wrote. */
  follow(bits: BitReader): void {
    this.#interval += unzigzag(bits.golomb(0));
    this.#seconds += this.#interval;
    this.#links++;
    for (let index = 0; index < this.#tracks.length; index++) this.#tracks[index]!.read(bits);
  }
}

import { Decimal } from "../../base/decimal.js";
import { BitReader, BitWriter, zigzag } from "./bits.js";
import {
  CODE_DELTA,
  CODE_LITERAL,
  CODE_MISSING,
  COUNT_ORDER,
  DAMAGED,
  decodeRecord,
  EXPONENT_ORDER,
  FIELD_EPOCH,
  FIELD_GENERATION,
  FIELD_INTERVAL,
  FIELD_LAYOUT,
  FIELD_RECORDS,
  FIELD_SECONDS,
  FIELD_SOURCE,
  FIELD_VALUES,
  LAYOUT_ORDER,
  MAX_BLOCK_RECORDS,
  TIME_ORDER,
  VALUE_EXPONENT,
  VALUE_FIELDS,
  VALUE_INTEGER,
  VALUE_ORDER,
  VALUE_STATE,
  VALUE_WIDE_AT,
  WIDTH_ORDER,
} from "./record-codec.js";
import type { Position, Sample, StoredSample } from "./sample.js";

const MAX_DELTA = 0x20000000;
const USUAL_VALUE_COUNT = 4;

/**
 * Successive samples of one source: the first in full, and each further one as its difference to the one before.
 * An instance holds the state of one block at one record, and is used again for the next.
 */
export class DeltaBlock {
  readonly #sector: Uint8Array;
  #fields = new Float64Array(FIELD_VALUES + USUAL_VALUE_COUNT * VALUE_FIELDS);
  #buffer = this.#fields.buffer;
  #count = 0;

  constructor(sector: Uint8Array) {
    this.#sector = sector;
  }

  static encodeStart({ layout, generation, epoch, seconds, values }: Sample): number[] {
    const bits = new BitWriter().golomb(layout, LAYOUT_ORDER).golomb(generation, 0).golomb(epoch, 0);
    bits.golomb(seconds, TIME_ORDER).golomb(values.length, COUNT_ORDER);
    for (const value of values) writeValue(bits, value ? CODE_LITERAL : CODE_MISSING, 0, value);
    return bits.finish();
  }

  /** Moves to the record at the offset. False if it, or one before it in its block, is damaged. */
  decode(offset: number): boolean {
    this.#count = decodeRecord(this.#sector, offset, this.#buffer);
    const length = FIELD_VALUES + this.#count * VALUE_FIELDS;
    if (length <= this.#fields.length) return this.#count !== DAMAGED;
    this.#fields = new Float64Array(length);
    this.#buffer = this.#fields.buffer;
    return this.decode(offset);
  }

  get source(): number {
    return this.#fields[FIELD_SOURCE]! | 0;
  }

  get layout(): number {
    return this.#fields[FIELD_LAYOUT]! | 0;
  }

  get epoch(): number {
    return this.#fields[FIELD_EPOCH]!;
  }

  get seconds(): number {
    return this.#fields[FIELD_SECONDS]!;
  }

  sample(utc: number | undefined, position: Position): StoredSample {
    const fields = this.#fields;
    const count = this.#count;
    const values = new Array<Decimal | null>(count).fill(null);
    for (let index = 0, at = FIELD_VALUES; index < count; index++, at += VALUE_FIELDS) {
      if (fields[at + VALUE_STATE] === 1)
        values[index] = new Decimal(this.#integerAt(at), fields[at + VALUE_EXPONENT]! | 0);
    }
    return {
      source: fields[FIELD_SOURCE]! | 0,
      layout: fields[FIELD_LAYOUT]! | 0,
      generation: fields[FIELD_GENERATION]!,
      epoch: fields[FIELD_EPOCH]!,
      seconds: fields[FIELD_SECONDS]!,
      utc,
      values,
      position,
    };
  }

  /** The sample as the block's next record, or undefined if it has to start a block of its own. */
  encodeDelta({ layout, generation, epoch, seconds, values }: Sample): number[] | undefined {
    const fields = this.#fields;
    const alike = layout === this.layout && generation === fields[FIELD_GENERATION] && epoch === this.epoch;
    if (!alike || values.length !== this.#count) return undefined;
    if (fields[FIELD_RECORDS] === MAX_BLOCK_RECORDS) return undefined;
    const bits = new BitWriter().golomb(zigzag(seconds - this.seconds - fields[FIELD_INTERVAL]!), 0);
    for (let index = 0, at = FIELD_VALUES; index < values.length; index++, at += VALUE_FIELDS) {
      const value = values[index]!;
      writeValue(bits, value ? this.#codeOf(value, at) : CODE_MISSING, fields[at + VALUE_ORDER]!, value);
    }
    return bits.finish();
  }

  #integerAt(at: number): bigint {
    const integer = BigInt(this.#fields[at + VALUE_INTEGER]!);
    const wideAt = this.#fields[at + VALUE_WIDE_AT]!;
    if (!wideAt) return integer;
    return integer + new BitReader(this.#sector, wideAt, 8 * this.#sector.length).integer(WIDTH_ORDER);
  }

  #codeOf(value: Decimal, at: number): number {
    const hasBase = this.#fields[at + VALUE_STATE]! >= 0;
    const integer = hasBase ? value.coefficientAt(this.#fields[at + VALUE_EXPONENT]!) : undefined;
    if (integer === undefined) return CODE_LITERAL;
    const delta = Number(integer - this.#integerAt(at));
    return Math.abs(delta) < MAX_DELTA ? CODE_DELTA + zigzag(delta) : CODE_LITERAL;
  }
}

function writeValue(bits: BitWriter, code: number, order: number, value: Decimal | null): void {
  bits.golomb(code, order);
  if (code !== CODE_LITERAL) return;
  bits.golomb(zigzag(value!.exponent), EXPONENT_ORDER).integer(value!.coefficient, WIDTH_ORDER);
}

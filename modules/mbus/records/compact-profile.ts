// A compact profile of EN 13757-3: a spacing control byte, a spacing value, and elements of one size. Its base time
// and base value are other records with the same storage number.
import type { Decimal } from "../../base/decimal.js";
import { Coding, fieldLength, INSTANTANEOUS, RecordCursor } from "./cursor.js";
import { keyOf, qualifiersOf } from "./keys.js";
import { Meaning } from "./meaning.js";
import type { Labeller, SeriesPoint } from "./record.js";
import { timeAfter } from "./spacing.js";
import { converted, readNumber, readValue } from "./values.js";
import { MEASURED, TOTAL, UNSIGNED, UNSIGNED_TOTAL } from "./vif.js";
import { words } from "./words.js";

export const COMPACT_PROFILE = words("compact_profile").compact_profile;
const Qualifier = words("inverse", "with_registers");

const HEAD_LENGTH = 2;
const VIF_DATE = 0x6c;
const VIF_DATE_TIME = 0x6d;

// The increment mode, in the control byte's top bits. A difference is the younger value less the older one.
const ABSOLUTE = 0;
const DECREMENTS = 2;
const SIGNED_DIFFERENCES = 3;

/** The profile in the record under the cursor, or undefined if it is malformed or nothing can be made of it. */
export function compactProfileAt(cursor: RecordCursor, labeller: Labeller | undefined): CompactProfile | undefined {
  const size = fieldLength(cursor.bytes[cursor.dataOffset]! & 0x0f);
  const length = cursor.dataLength - HEAD_LENGTH;
  if (cursor.coding !== Coding.text || !size || length < 0 || length % size) return undefined;
  const profile = new CompactProfile(cursor, labeller);
  return profile.hasValues ? profile : undefined;
}

/** Holds no point: each walk decodes them from the readout, one at a time, starting next to the base time. */
export class CompactProfile implements Iterable<SeriesPoint> {
  /** The key that a single value of the profile would have as a record. */
  readonly key: string;
  readonly #bytes: Uint8Array;
  readonly #index: number;
  readonly #control: number;
  readonly #meaning = new Meaning(true);
  /** -1 for an inverse profile, which runs back in time. */
  readonly #direction: number;
  #baseTime: string | null = null;
  #baseValue: Decimal | null = null;
  #hasBaseValue = false;
  #factor: Decimal | undefined;

  constructor(cursor: RecordCursor, labeller: Labeller | undefined) {
    const meaning = this.#meaning;
    meaning.resolve(cursor);
    const qualifiers = qualifiersOf(cursor, meaning);
    const own = qualifiers.filter((each) => each !== Qualifier.inverse && each !== Qualifier.with_registers);
    this.key = keyOf(cursor, meaning, own);
    this.#bytes = cursor.bytes;
    this.#index = cursor.index;
    this.#control = cursor.bytes[cursor.dataOffset]!;
    this.#direction = qualifiers.includes(Qualifier.inverse) ? -1 : 1;
    this.#findBase(cursor.storage, labeller);
    labeller?.correct?.(meaning, cursor);
  }

  get unit(): string | null {
    return this.#meaning.of ? null : this.#meaning.unit;
  }

  /** Whether the points are readings of a counter. */
  get counter(): boolean {
    return this.#meaning.counter;
  }

  /** Differences say nothing without a base value, and elements such as dates are not decoded. */
  get hasValues(): boolean {
    const { kind } = this.#meaning;
    const isNumber = kind === MEASURED || kind === TOTAL || kind === UNSIGNED || kind === UNSIGNED_TOTAL;
    return isNumber && (this.#hasBaseValue || this.#control >> 6 === ABSOLUTE);
  }

  *[Symbol.iterator](): Generator<SeriesPoint, void> {
    const cursor = new RecordCursor(this.#bytes);
    while (cursor.index < this.#index) cursor.next();
    const control = this.#control;
    const base = this.#baseTime;
    const spacing = cursor.bytes[cursor.dataOffset + 1]!;
    const end = cursor.dataOffset + cursor.dataLength;
    let value = this.#baseValue;
    for (let at = cursor.dataOffset + HEAD_LENGTH, step = 1; at < end; at += cursor.dataLength, step++) {
      cursor.selectElement(control & 0x0f, at);
      value = this.#next(value, cursor);
      const date = base && timeAfter(base, step * this.#direction, (control >> 4) & 3, spacing);
      const point = value && converted(value, this.#meaning);
      yield { date, value: point && this.#factor ? point.times(this.#factor) : point };
    }
  }

  /** Takes what the user has set for the record. */
  override(factor: Decimal | undefined, counter: boolean | null): void {
    this.#factor = factor;
    this.#meaning.counter = counter ?? this.counter;
  }

  toJSON(): SeriesPoint[] {
    return [...this];
  }

  /** After a missing difference no later value is known. */
  #next(previous: Decimal | null, cursor: RecordCursor): Decimal | null {
    const mode = this.#control >> 6;
    const { kind, exponent } = this.#meaning;
    const elementKind = mode === ABSOLUTE ? kind : mode === SIGNED_DIFFERENCES ? MEASURED : UNSIGNED;
    // All ones mark an unsigned element as invalid, and no counter stands at minus one step.
    if (elementKind !== MEASURED && isAllOnes(cursor)) return null;
    const element = readNumber(cursor, elementKind, exponent);
    if (mode === ABSOLUTE || !element) return element;
    const rises = (mode === DECREMENTS) === this.#direction < 0;
    return previous && (rises ? previous.plus(element) : previous.minus(element));
  }

  #findBase(storage: number, labeller: Labeller | undefined): void {
    const cursor = new RecordCursor(this.#bytes);
    const meaning = new Meaning();
    while (cursor.next()) {
      if (cursor.storage !== storage || cursor.coding === Coding.text) continue;
      meaning.resolve(cursor);
      const isBase = !this.#hasBaseValue && keyOf(cursor, meaning, qualifiersOf(cursor, meaning)) === this.key;
      labeller?.correct?.(meaning, cursor);
      if (isBase && meaning.counted === this.#meaning.counted) {
        this.#hasBaseValue = true;
        const isValid = cursor.dataLength > 0 && cursor.coding !== Coding.binary && !meaning.problem;
        this.#baseValue = isValid ? readNumber(cursor, meaning.kind, meaning.exponent) : null;
      } else if (isStorageDate(cursor) && meaning.plain && !meaning.of) {
        this.#baseTime ??= fullDate(readValue(cursor, meaning));
      }
    }
  }
}

function isStorageDate({ vif, function: role }: RecordCursor): boolean {
  return (vif === VIF_DATE || vif === VIF_DATE_TIME) && role === INSTANTANEOUS;
}

/** The value if it is a time point with a year, and not a time of day or a date in every year. */
export function fullDate(value: unknown): string | null {
  return typeof value === "string" && value.charAt(4) === "-" && value.charAt(0) !== "-" ? value : null;
}

export function isAllOnes(cursor: RecordCursor): boolean {
  for (let index = 0; index < cursor.dataLength; index++) if (cursor.byte(index) !== 0xff) return false;
  return cursor.dataLength > 0;
}

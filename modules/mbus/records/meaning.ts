import { frozen } from "../../base/frozen.js";
import {
  Coding,
  INSTANTANEOUS,
  MAXIMUM,
  MINIMUM,
  PLAIN_TEXT_VIF,
  type RecordCursor,
  type RecordFunction,
} from "./cursor.js";
import { conversionRow, DURATION_UNITS, Unit, unitFor } from "./units.js";
import * as Vif from "./vif.js";
import * as Vife from "./vife.js";
import { words } from "./words.js";

// biome-ignore format: a list
const Quantity = words(
  "date_time", "dimensionless", "on_time", "operating_time",
  "time", "rate", "pulse_weight", "ratio", "integral", "count", "time_point", "duration", "non_metric",
);

/** A time point of this size is of type J, a time of day. */
const DIF_24_BITS = 0x03;

/** Keeps a packed text from equalling a shorter one, or any other number of its table. */
const PACKED_SEED = 0xff;

/** Plain-text units that name a standard quantity: text in lower case, quantity, unit, kind and exponent. */
// biome-ignore format: a table
const TEXT_UNITS = frozen<readonly (string | number)[]>([
  packed("%rh"), "relative_humidity", "%", Vif.MEASURED, 0,
  packed("kwh"), "energy", "kWh", Vif.TOTAL, 0,
  packed("kvarh"), "reactive_energy", "kvarh", Vif.TOTAL, 0,
  packed("kvahr"), "reactive_energy", "kvarh", Vif.TOTAL, 0,
  packed("varh"), "reactive_energy", "kvarh", Vif.TOTAL, -3,
  packed("kvah"), "apparent_energy", "kVAh", Vif.TOTAL, 0,
  packed("var"), "reactive_power", "var", Vif.MEASURED, 0,
  packed("kvar"), "reactive_power", "var", Vif.MEASURED, 3,
  packed("va"), "apparent_power", "VA", Vif.MEASURED, 0,
  packed("kva"), "apparent_power", "VA", Vif.MEASURED, 3,
  packed("hz"), "frequency", "Hz", Vif.MEASURED, 0,
]);

/**
 * What the record under a cursor means, as numbers and constant strings. Reusable: `resolve` allocates nothing.
 * A Labeller may change the fields of the first group.
 */
export class Meaning {
  quantity = "";
  unit: string | null = null;
  function: RecordFunction = INSTANTANEOUS;
  storage = 0;
  tariff = 0;
  subunit = 0;
  /** A code for what the record is. It is not part of the key. */
  label: string | undefined;
  /** A further qualifier, of a-z, 0-9 and _, which is part of the key. */
  qualifier: string | undefined;
  /** Overrules the generic choice. Only a present, instantaneous value can be a headline. */
  headline: boolean | undefined;
  counter = false;

  /** The VIF's quantity, where a VIFE changed it. */
  of: string | undefined;
  /** How the data are read: one of the kinds in vif.ts. */
  kind = Vif.RAW;
  /** The data count in 10^exponent of this unit. */
  counted: string | null = null;
  exponent = 0;
  /** Whether the unit is the meter's own text. */
  ownUnit = false;
  problem: string | undefined;
  /** Whether this is a reading of the quantity, rather than a limit, a forecast or something unknown about it. */
  plain = true;
  /** Tells registers of one quantity apart, such as forward and backward. 0 for the main one. */
  register = 0;
  phase = 0;
  /** The `conversionRow` of `counted`. */
  conversion = -1;
  /** Where the manufacturer's VIFEs start, or 0. */
  codeOffset = 0;
  /** Set by a profile for a clock whose century bits are wrong. */
  ignoresCentury = false;
  /** Set by a profile for a meter whose records differ only by their order. */
  isPositional = false;

  readonly #ofElements: boolean;
  #plainBeforeCode = true;

  /** With `ofElements`, a compact profile resolves to what each of its elements means. */
  constructor(ofElements = false) {
    this.#ofElements = ofElements;
  }

  resolve(cursor: RecordCursor): void {
    const role = cursor.function;
    this.function = role;
    this.storage = cursor.storage;
    this.tariff = cursor.tariff;
    this.subunit = cursor.subunit;
    this.label = this.qualifier = this.headline = this.of = this.problem = undefined;
    this.register = this.phase = this.codeOffset = 0;
    this.ownUnit = false;
    this.plain = true;
    this.resolveVif(cursor);
    let accumulates = role !== MAXIMUM && role !== MINIMUM;
    if (cursor.vifeOffset < cursor.vifeEnd) {
      this.#readVifes(cursor);
      // A rate of degrees has no freezing point to take off.
      if (this.of && this.counted === Unit.fahrenheit) this.counted = Unit.fahrenheitDifference;
      accumulates &&= this.plain && !this.of;
    }
    const { counted } = this;
    const conversion = counted === null ? -1 : conversionRow(counted);
    this.conversion = conversion;
    this.unit = unitFor(counted, conversion);
    this.counter = accumulates && this.#isTotal(cursor);
  }

  /** Says that the manufacturer's VIFEs are understood, so that they no longer make the record an unknown one. */
  acceptCode(cursor: RecordCursor): void {
    const accumulates = this.function !== MAXIMUM && this.function !== MINIMUM && !this.of;
    this.plain = this.#plainBeforeCode;
    this.counter = accumulates && this.plain && this.#isTotal(cursor);
  }

  /** The first step of `resolve`: quantity, kind and scale as the VIF alone gives them. */
  resolveVif(cursor: RecordCursor): void {
    const { vif } = cursor;
    const row = Vif.vifRow(vif);
    const step = vif - (Vif.VIF_ROWS[row] as number);
    const kind = this.#take(Vif.VIF_ROWS, row);
    if (kind === Vif.MEASURED || kind === Vif.TOTAL) this.exponent += step;
    else if (kind === Vif.DURATION) {
      this.counted = DURATION_UNITS[this.exponent + step]!;
      this.exponent = 0;
    } else if (kind === Vif.LONG_DURATION && step) this.counted = Unit.year;

    if (vif === PLAIN_TEXT_VIF) this.#readTextUnit(cursor);
    else if ((cursor.dif & 0x0f) === DIF_24_BITS && this.quantity === Quantity.date_time) this.quantity = Quantity.time;
  }

  /** Returns the row's kind. */
  #take(rows: readonly (string | number | null)[], row: number): number {
    const kind = rows[row + Vif.KIND] as number;
    this.quantity = rows[row + Vif.QUANTITY] as string;
    this.counted = rows[row + Vif.UNIT] as string | null;
    this.kind = kind;
    this.exponent = rows[row + Vif.SCALE] as number;
    return kind;
  }

  #readTextUnit(cursor: RecordCursor): void {
    const row = TEXT_UNITS.indexOf(packedUnit(cursor));
    this.ownUnit = row < 0;
    if (row >= 0) this.#take(TEXT_UNITS, row);
  }

  #readVifes(cursor: RecordCursor): void {
    for (let at = cursor.vifeOffset; at < cursor.vifeEnd; ) {
      const code = Vife.vifeAt(cursor, at);
      if (code === Vife.VIFE_MANUFACTURER) {
        this.codeOffset = Vife.hasOwnVifes(cursor) ? at : at + 1;
        this.#plainBeforeCode = this.plain;
        this.plain = false;
        return;
      }
      this.#apply(code, cursor.vif);
      at += Vife.vifeLength(code);
    }
  }

  #apply(code: number, vif: number): void {
    const row = Vife.vifeRow(code);
    const effect = Vife.VIFE_ROWS[row + Vife.EFFECT] as number;
    const argument = Vife.VIFE_ROWS[row + Vife.ARGUMENT]!;
    const step = code - (Vife.VIFE_ROWS[row] as number);
    if (effect === Vife.FACTOR || effect === Vife.OFFSET) this.exponent += (argument as number) + step;
    if (effect === Vife.OFFSET || effect === Vife.ASIDE || effect === Vife.RESERVED) this.plain = false;
    else if (effect === Vife.PROBLEM) this.problem = Vife.VIFE_ROWS[row + Vife.WORDS] as string;
    else if (effect === Vife.REGISTER) this.register |= argument as number;
    else if (effect === Vife.PHASE) this.phase = argument as number;
    else if (effect === Vife.RATE) this.#derive(Quantity.rate);
    else if (effect === Vife.PULSE_WEIGHT) this.#derive(Quantity.pulse_weight);
    else if (effect === Vife.RATIO) this.#derive(Quantity.ratio);
    else if (effect === Vife.INTEGRAL) this.#derive(Quantity.integral);
    else if (effect === Vife.COUNT) this.#replace(Quantity.count, Vif.UNSIGNED, null);
    else if (effect === Vife.TIME_OF) this.#replace(Quantity.time_point, Vif.TIME_POINT, null);
    else if (effect === Vife.DURATION_OF) this.#replace(Quantity.duration, Vif.DURATION, DURATION_UNITS[step]!);
    else if (effect === Vife.STRUCTURED && !this.#ofElements) this.#replace(argument as string, Vif.CONTAINER, null);
    else if (effect === Vife.AS_UNSIGNED) this.#unsign();
    else if (effect === Vife.NON_METRIC) this.#toNonMetric(vif);
  }

  #derive(quantity: string): void {
    this.of ??= this.quantity;
    this.quantity = quantity;
  }

  /** The VIF's unit and scale say nothing about such data. */
  #replace(quantity: string, kind: number, counted: string | null): void {
    this.#derive(quantity);
    this.kind = kind;
    this.counted = counted;
    this.exponent = 0;
    this.ownUnit = false;
  }

  #unsign(): void {
    if (this.kind === Vif.TOTAL) this.kind = Vif.UNSIGNED_TOTAL;
    else if (this.kind === Vif.MEASURED) this.kind = Vif.UNSIGNED;
  }

  /** Annex C of EN 13757-3: kBTU for Wh, gallons for litres and °F for °C. Other codes are left as they are sent. */
  #toNonMetric(vif: number): void {
    if (this.of && this.kind !== Vif.TOTAL && this.kind !== Vif.MEASURED) return;
    if (vif <= 0x07 || (vif >= 0x10 && vif <= 0x17)) {
      this.counted = vif <= 0x07 ? Unit.kBTU : Unit.gal;
      this.exponent += 3;
    } else if (this.counted === Unit.celsius) this.counted = Unit.fahrenheit;
    else if (this.counted === Unit.kelvin) this.counted = Unit.fahrenheitDifference;
    else this.#replace(Quantity.non_metric, Vif.RAW, null);
  }

  #isTotal(cursor: RecordCursor): boolean {
    const { kind, quantity } = this;
    if (kind === Vif.TOTAL || kind === Vif.UNSIGNED_TOTAL) return true;
    // Pulse adapters count in wide whole numbers. Narrow or scaled ones are power factors and the like.
    if (quantity === Quantity.dimensionless) {
      return kind !== Vif.RAW && this.exponent === 0 && cursor.dataLength >= 4 && cursor.coding !== Coding.real;
    }
    return quantity === Quantity.on_time || quantity === Quantity.operating_time;
  }
}

/** A short text as one number, which can be compared without allocating. */
function packed(text: string): number {
  return [...text].reduce((sum, character) => 256 * sum + character.charCodeAt(0), PACKED_SEED);
}

/** The cursor's plain-text unit in lower case, packed. */
function packedUnit({ bytes, telegram, textOffset, textLength }: RecordCursor): number {
  let sum = PACKED_SEED;
  for (let index = 0; index < textLength; index++) {
    const byte = bytes[textOffset + (telegram.msbFirst ? index : textLength - 1 - index)]!;
    sum = 256 * sum + (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte);
  }
  return sum;
}

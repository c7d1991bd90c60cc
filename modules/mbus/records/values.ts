import { Decimal } from "../../base/decimal.js";
import { hexNumber, toHex } from "../../base/hex.js";
import { Coding, type RecordCursor } from "./cursor.js";
import { readTimePoint } from "./dates.js";
import type { Meaning } from "./meaning.js";
import { convert } from "./units.js";
import { CONTAINER, DURATION, IDENTIFIER, LONG_DURATION, RAW, TIME_POINT, UNSIGNED, UNSIGNED_TOTAL } from "./vif.js";

const VIF_IDENTIFICATION = 0x79;
/** The most bytes whose value a double holds exactly. */
const EXACT_BYTES = 6;
const FLOAT_DIGITS = 9;
/** A normal single keeps so many digits, so a shorter decimal shows in them with trailing zeros. */
const SAFE_FLOAT_DIGITS = 6;

/** The value of the record under the cursor, in the meaning's unit, or null where the meter has no valid one. */
export function readValue(cursor: RecordCursor, meaning: Meaning): Decimal | string | null {
  const { coding } = cursor;
  const { kind } = meaning;
  if (meaning.problem || coding === Coding.none) return null;
  if (kind === CONTAINER) return toHex(cursor.data());
  if (coding === Coding.text) {
    const text = readText(cursor, cursor.dataOffset, cursor.dataLength);
    return kind === IDENTIFIER ? withoutPadding(text) : text;
  }
  if (coding === Coding.binary) return digitsOf(cursor);
  if (cursor.dataLength === 0) return null;
  if (kind === TIME_POINT) return readTimePoint(cursor, meaning.ignoresCentury);
  if (kind === IDENTIFIER) return readIdentifier(cursor);
  const number = readNumber(cursor, kind, meaning.exponent);
  return number && converted(number, meaning);
}

/** Where a counter in BCD runs out of digits. Binary ones wrap wherever their maker likes. */
export function readRollover(cursor: RecordCursor, meaning: Meaning): Decimal | undefined {
  if (!meaning.counter || cursor.coding !== Coding.bcd) return undefined;
  return converted(new Decimal(1n, 2 * cursor.dataLength + meaning.exponent), meaning);
}

/** Latin-1, which mode 1 sends last character first. */
export function readText(cursor: RecordCursor, offset: number, length: number): string {
  const { bytes } = cursor;
  const { msbFirst } = cursor.telegram;
  let text = "";
  for (let index = 0; index < length; index++) {
    text += String.fromCharCode(bytes[offset + (msbFirst ? index : length - 1 - index)]!);
  }
  return text;
}

/** A name in a field of fixed length is filled up with zero bytes. */
function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) === 0) start++;
  while (start < end && text.charCodeAt(end - 1) === 0) end--;
  return text.slice(start, end);
}

export function converted(number: Decimal, { conversion }: Meaning): Decimal {
  return conversion < 0 ? number : convert(number, conversion);
}

/** The data as a number in the meter's own unit. */
export function readNumber(cursor: RecordCursor, kind: number, exponent: number): Decimal | null {
  const { coding } = cursor;
  if (coding === Coding.real) return readFloat(cursor, exponent);
  const unsigned = kind === UNSIGNED || kind === UNSIGNED_TOTAL || kind === IDENTIFIER;
  let whole: bigint | null;
  if (coding !== Coding.integer) whole = readBcd(cursor, unsigned);
  else if (kind === DURATION || kind === LONG_DURATION) whole = readDuration(cursor);
  else whole = readInteger(cursor, unsigned, kind === RAW);
  return whole === null ? null : new Decimal(whole, exponent);
}

/** No duration is negative: 16 bits of hours pass the sign bit in the fourth year. All ones mean "not known". */
function readDuration(cursor: RecordCursor): bigint | null {
  const signed = readInteger(cursor, false, false);
  if (signed === null || signed === -1n) return null;
  return signed < 0n ? readInteger(cursor, true, false) : signed;
}

function readInteger(cursor: RecordCursor, unsigned: boolean, raw: boolean): bigint | null {
  const { dataLength } = cursor;
  const bits =
    dataLength <= EXACT_BYTES
      ? BigInt(cursor.telegram.unsigned(cursor.bytes, cursor.dataOffset, dataLength))
      : BigInt(`0x${digitsOf(cursor)}`);
  if (unsigned || cursor.byte(dataLength - 1) < 0x80) return bits;
  const half = 1n << BigInt(8 * dataLength - 1);
  // The most negative number is the standard's mark for "invalid".
  return bits === half && !raw ? null : bits - 2n * half;
}

function readBcd(cursor: RecordCursor, unsigned: boolean): bigint | null {
  const { bytes, dataOffset, dataLength } = cursor;
  const step = cursor.telegram.msbFirst ? 1 : -1;
  let at = step > 0 ? dataOffset : dataOffset + dataLength - 1;
  const signed = !unsigned && bytes[at]! >= 0xf0;
  let number = 0;
  for (let index = 0; index < dataLength; index++, at += step) {
    const byte = signed && !index ? bytes[at]! & 0x0f : bytes[at]!;
    if (byte > 0x99 || (byte & 0x0f) > 9) return null;
    number = 100 * number + byte - 6 * (byte >> 4);
  }
  const magnitude = BigInt(dataLength <= EXACT_BYTES ? number : digitsOf(cursor).slice(signed ? 1 : 0));
  return signed || cursor.coding === Coding.negativeBcd ? -magnitude : magnitude;
}

/** The shortest decimal that gives the same single again. */
function readFloat(cursor: RecordCursor, exponent: number): Decimal | null {
  const bits = cursor.telegram.unsigned(cursor.bytes, cursor.dataOffset, 4);
  const power = (bits >>> 23) & 0xff;
  if (power === 0xff) return null;
  const fraction = bits & 0x7fffff;
  const step = 2 ** (Math.max(power, 1) - 150);
  const value = (bits >>> 31 ? -step : step) * (fraction + (power ? 0x800000 : 0));
  // Not Math.fround, which in XS leaves integers unrounded. Below a power of two the singles lie twice as close.
  const reach = step / (fraction ? 2 : 4);
  let places = power ? SAFE_FLOAT_DIGITS - 1 : 0;
  let text = value.toExponential(places);
  while (places < FLOAT_DIGITS - 1 && Math.abs(Number(text) - value) >= reach) text = value.toExponential(++places);
  const [digits, tens] = text.split("e");
  let coefficient = Math.round(Number(digits) * 10 ** places);
  for (; places > 0 && coefficient % 10 === 0; places--) coefficient /= 10;
  return new Decimal(BigInt(coefficient), Number(tens) - places + exponent);
}

/** A number where it is one. An id with hex digits is text, as in the header, and all F is unset. */
function readIdentifier(cursor: RecordCursor): Decimal | string | null {
  if (cursor.vif === VIF_IDENTIFICATION && cursor.coding === Coding.integer && cursor.dataLength === 8) {
    return readSecondaryAddress(cursor);
  }
  const number = readNumber(cursor, IDENTIFIER, 0);
  if (number || cursor.coding === Coding.real) return number;
  const digits = digitsOf(cursor);
  return digits === "F".repeat(digits.length) ? null : digits;
}

function readSecondaryAddress(cursor: RecordCursor): string {
  const { bytes, dataOffset, telegram } = cursor;
  const manufacturer = telegram.unsigned(bytes, dataOffset + 4, 2);
  const rest = [manufacturer & 0xff, manufacturer >> 8, bytes[dataOffset + 6]!, bytes[dataOffset + 7]!];
  return hexNumber(telegram.unsigned(bytes, dataOffset, 4), 8) + toHex(rest);
}

/** The data as hex digits, most significant first. */
function digitsOf(cursor: RecordCursor): string {
  const { bytes, dataOffset, dataLength, telegram } = cursor;
  if (dataLength <= EXACT_BYTES) return hexNumber(telegram.unsigned(bytes, dataOffset, dataLength), 2 * dataLength);
  let digits = "";
  for (let index = dataLength - 1; index >= 0; index--) digits += hexNumber(cursor.byte(index));
  return digits;
}

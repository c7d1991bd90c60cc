import { frozen } from "../../base/frozen.js";
import { Coding, type RecordCursor } from "./cursor.js";

const EVERY_YEAR = 127;
const EVERY_MONTH = 15;
const INVALID = 0x80;

// Type M counts from the start of 2013 or of 1970, in one of four steps.
const TICKS_PER_SECOND = frozen([0.5, 1, 256, 32768]);
const START_OF_2013 = 1_356_998_400;
const START_OF_10000 = 253_402_300_800;
const HOURS_WEST = -12;
const HOURS_EAST = 14;

/**
 * A time point as ISO 8601 in the meter's local time, or null where it is unset or invalid. The length tells the type,
 * and an LVAR type M. One that returns every year is `--12-31`, every month `---01`.
 */
export function readTimePoint(cursor: RecordCursor, ignoresCentury = false): string | null {
  const hasLvar = cursor.dataOffset > cursor.vibEnd;
  if (hasLvar) return cursor.coding === Coding.integer ? typeM(cursor) : null;
  if (cursor.coding === Coding.bcd) return readBcdTimePoint(cursor);
  if (cursor.coding !== Coding.integer) return null;
  switch (cursor.dataLength) {
    case 2:
      return typeG(cursor, 0, 0);
    case 3:
      return clock(cursor.byte(2) & 0x1f, cursor.byte(1) & 0x3f, cursor.byte(0) & 0x3f);
    case 4:
      return typeF(cursor, ignoresCentury);
    case 6:
      return typeI(cursor);
    default:
      return null;
  }
}

function typeF(cursor: RecordCursor, ignoresCentury: boolean): string | null {
  if (cursor.byte(0) & INVALID) return null;
  const centuries = ignoresCentury ? 0 : (cursor.byte(1) >> 5) & 3;
  return join(typeG(cursor, 2, centuries), clock(cursor.byte(1) & 0x1f, cursor.byte(0) & 0x3f));
}

function typeI(cursor: RecordCursor): string | null {
  if (cursor.byte(1) & INVALID) return null;
  return join(typeG(cursor, 3, 0), clock(cursor.byte(2) & 0x1f, cursor.byte(1) & 0x3f, cursor.byte(0) & 0x3f));
}

/** A signed count below a byte of start, step and time zone. The zone -16 marks a span, which is no point in time. */
function typeM(cursor: RecordCursor): string | null {
  const last = cursor.dataLength - 1;
  const format = cursor.byte(last);
  const zone = (format << 27) >> 27;
  if (last === 0 || zone < HOURS_WEST || zone > HOURS_EAST) return null;
  let ticks = (cursor.byte(last - 1) << 24) >> 24;
  for (let index = last - 2; index >= 0; index--) ticks = 256 * ticks + cursor.byte(index);
  if (ticks === -(2 ** (8 * last - 1))) return null;
  const start = format & 0x80 ? 0 : START_OF_2013;
  const seconds = start + Math.floor(ticks / TICKS_PER_SECOND[(format >> 5) & 3]!) + 3600 * zone;
  return seconds < 0 || seconds >= START_OF_10000 ? null : new Date(1000 * seconds).toISOString().slice(0, 19);
}

function typeG(cursor: RecordCursor, at: number, centuries: number): string | null {
  const low = cursor.byte(at);
  const high = cursor.byte(at + 1);
  if (low === 0xff && high === 0xff) return null;
  return calendar((low >> 5) | ((high >> 4) << 3), centuries, high & 0x0f, low & 0x1f);
}

/** Not in the standard, but in ABB's manuals: day, month and year, after second, minute and hour if there are six. */
function readBcdTimePoint(cursor: RecordCursor): string | null {
  if (cursor.dataLength !== 3 && cursor.dataLength !== 6) return null;
  const fields: number[] = [];
  for (let index = cursor.dataLength - 1; index >= 0; index--) {
    const byte = cursor.byte(index);
    if (byte > 0x99 || (byte & 0x0f) > 9) return null;
    fields.push((byte >> 4) * 10 + (byte & 0x0f));
  }
  const [year = 0, month = 0, day = 0, hour, minute = 0, second = 0] = fields;
  const date = calendar(year, 0, month, day);
  return hour === undefined ? date : join(date, clock(hour, minute, second));
}

function calendar(shortYear: number, centuries: number, month: number, day: number): string | null {
  if (day < 1 || day > 31) return null;
  if (month === EVERY_MONTH && shortYear === EVERY_YEAR) return `---${two(day)}`;
  if (month < 1 || month > 12 || (shortYear > 99 && shortYear !== EVERY_YEAR)) return null;
  const year = shortYear + (centuries ? 1900 + 100 * centuries : shortYear <= 80 ? 2000 : 1900);
  // A leap year stands in for every year, so that 29 February passes.
  if (day > daysInMonth(shortYear === EVERY_YEAR ? 2000 : year, month)) return null;
  return `${shortYear === EVERY_YEAR ? "-" : year}-${two(month)}-${two(day)}`;
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function clock(hour: number, minute: number, second?: number): string | null {
  if (hour > 23 || minute > 59 || (second ?? 0) > 59) return null;
  return `${two(hour)}:${two(minute)}${second === undefined ? "" : `:${two(second)}`}`;
}

function join(date: string | null, time: string | null): string | null {
  return date && time ? `${date}T${time}` : null;
}

function two(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

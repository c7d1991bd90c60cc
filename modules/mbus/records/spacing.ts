// The times of a compact profile's elements. They are the meter's local time, so they are computed as if in UTC.
import { frozen } from "../../base/frozen.js";
import { daysInMonth } from "./dates.js";

/** By the spacing unit: seconds, minutes, hours, days. */
const MILLISECONDS = frozen([1000, 60_000, 3_600_000, 86_400_000]);
const DAYS = 3;
/** The months that the spacing value 254 stands for, by the spacing unit. */
const MONTHS = frozen([0, 6, 3, 1]);
const LAST_COUNT = 250;
const HALF_MONTH = 253;
const WHOLE_MONTHS = 254;
const MIDDLE_DAY = 15;

const DATE_LENGTH = 10;
const MINUTES_LENGTH = 16;
const SECONDS_LENGTH = 19;

/** The time that lies so many spacings after `base`, or before it. Null for a spacing that is none in time. */
export function timeAfter(base: string, steps: number, unit: number, spacing: number): string | null {
  if (spacing === WHOLE_MONTHS && MONTHS[unit]) return addHalfMonths(base, 2 * steps * MONTHS[unit]);
  if (spacing === HALF_MONTH && unit === DAYS) return addHalfMonths(base, steps);
  if (spacing === 0 || spacing > LAST_COUNT) return null;
  const start = Date.parse(base + "0000-00-00T00:00:00Z".slice(base.length));
  const length = unit === DAYS ? DATE_LENGTH : unit ? MINUTES_LENGTH : SECONDS_LENGTH;
  return new Date(start + steps * spacing * MILLISECONDS[unit]!).toISOString().slice(0, Math.max(base.length, length));
}

/** The end of a month stays one, and half a month from it is the 15th. */
function addHalfMonths(base: string, halves: number): string {
  const baseYear = Number(base.slice(0, 4));
  const baseMonth = Number(base.slice(5, 7));
  const baseDay = Number(base.slice(8, DATE_LENGTH));
  const isMonthEnd = baseDay === daysInMonth(baseYear, baseMonth);
  const baseHalf = baseDay > MIDDLE_DAY ? 1 : 0;
  const count = 24 * baseYear + 2 * (baseMonth - 1) + baseHalf + halves;
  const year = Math.floor(count / 24);
  const month = ((count % 24) >> 1) + 1;
  const half = count % 2;
  const lastDay = half ? daysInMonth(year, month) : MIDDLE_DAY;
  const endsHalf = isMonthEnd || baseDay === MIDDLE_DAY;
  const day = endsHalf ? lastDay : Math.min(lastDay, baseDay + MIDDLE_DAY * (half - baseHalf));
  return new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, DATE_LENGTH) + base.slice(DATE_LENGTH);
}

import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import type { TimeZone } from "../time/zone.js";
import type { TimeRange } from "./sample.js";

const YEARLY_LENGTH = "07-01".length;
/** Each yearly date takes as much flash as a month-end, and is kept as long. */
const MAX_YEARLY = 12;
const ORDINARY_YEAR = 2001;

export const BILLING_SECTION = frozen({
  name: "billing",
  key: KEY.billingSettings,
  fields: { keyDates: { type: "text", maxLength: 600, default: "", label: "Key dates" } },
  check({ keyDates }: { keyDates: string }): void {
    const dates = split(keyDates);
    if (dates.every(isDate) && dates.filter(isYearly).length <= MAX_YEARLY) return;
    const expected = `dates such as 2026-03-15, and up to ${MAX_YEARLY} yearly ones such as 07-01, separated by commas`;
    throw new Failure("invalid-field", `"keyDates" must be ${expected}.`, { field: "keyDates", expected });
  },
});

/** The starts of the key dates that lie in the range, in no particular order. */
export function* keyDatesIn(keyDates: string, zone: TimeZone, { from, to }: TimeRange): Generator<number, void> {
  for (const date of split(keyDates)) {
    const last = isYearly(date) ? yearOf(zone, to) : 0;
    for (let year = isYearly(date) ? yearOf(zone, from) : 0; year <= last; year++) {
      const utc = zone.parseLocal(year ? `${year}-${date}` : date);
      if (utc !== undefined && utc >= from && utc < to) yield utc;
    }
  }
}

function split(keyDates: string): string[] {
  return keyDates
    .split(",")
    .map((date) => date.trim())
    .filter(Boolean);
}

function isYearly(date: string): boolean {
  return date.length === YEARLY_LENGTH;
}

/** 29 February is no yearly date. */
function isDate(date: string): boolean {
  const full = isYearly(date) ? `${ORDINARY_YEAR}-${date}` : date;
  const utc = Date.parse(`${full}T00:00:00Z`);
  return utc > 0 && new Date(utc).toISOString().startsWith(`${full}T`);
}

function yearOf(zone: TimeZone, utc: number): number {
  return 1970 + Math.floor(zone.monthOf(utc) / 12);
}

import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import type { TimeRange } from "../logger/history/sample.js";
import { currentTime, type HistoryServices, requestedRange } from "./history-query.js";

export interface ReportPeriod {
  /** As in 2026-01. Null if dates were asked for. */
  readonly month: string | null;
  /** Local dates. `to` is the first day after the period. */
  readonly from: string;
  readonly to: string;
  readonly range: TimeRange;
}

const MONTH = "[2-9]\\d{3}-(?:0[1-9]|1[0-2])";
const DATE_FIELD = frozen({
  type: "text",
  maxLength: 10,
  pattern: `${MONTH}(?:-\\d\\d)?`,
  expected: "a date such as 2026-01-31",
  optional: true,
});

export const PERIOD_QUERY = frozen({
  month: { type: "text", maxLength: 7, pattern: MONTH, expected: "a month such as 2026-01", optional: true },
  from: DATE_FIELD,
  to: DATE_FIELD,
});

/** Without a month or dates, the last month that is over. */
export function requestedPeriod(
  query: Values<typeof PERIOD_QUERY>,
  { logger: { zone }, clock }: HistoryServices,
): ReportPeriod {
  const dateOf = (utc: number): string => zone.iso(utc).slice(0, "2026-01-31".length);
  const { from, to } = requestedRange(zone, query);
  if (from === undefined && to === undefined) {
    const { month } = query;
    const index = month ? zone.monthOf(zone.parseLocal(month)!) : zone.monthOf(currentTime(clock, "month")) - 1;
    const range = { from: zone.monthStart(index), to: zone.monthStart(index + 1) };
    return { month: dateOf(range.from).slice(0, -3), from: dateOf(range.from), to: dateOf(range.to), range };
  }
  if (query.month) {
    const expected = 'left out when "from" or "to" is given';
    throw new Failure("invalid-field", `"month" must be ${expected}.`, { field: "month", expected });
  }
  if (from === undefined || to === undefined) {
    const field = from === undefined ? "from" : "to";
    throw new Failure("missing-field", `A period needs two dates. Give "${field}" too.`, { field });
  }
  return { month: null, from: dateOf(from), to: dateOf(to), range: { from, to } };
}

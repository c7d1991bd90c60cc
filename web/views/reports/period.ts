import { spanAround, spanText } from "../../locale/spans.js";
import { formatWallTime } from "../../locale/times.js";

export const PERIOD_KINDS = ["month", "year", "billingYear", "dates"] as const;
export type PeriodKind = (typeof PERIOD_KINDS)[number];

/** From one date of the site's calendar until just before another. */
export interface Period {
  readonly kind: PeriodKind;
  readonly from: string;
  readonly to: string;
}

export function isDate(text: string | undefined): text is string {
  return /^[2-9]\d{3}-\d\d-\d\d$/.test(text ?? "") && new Date(text!).toJSON()?.slice(0, 10) === text;
}

/** A month or a year holds the date, and a billing year begins on it. */
export function periodAt(kind: Exclude<PeriodKind, "dates">, date: string, later = 0): Period {
  if (kind === "billingYear") return { kind, from: yearsAfter(date, later), to: yearsAfter(date, later + 1) };
  const { from, to } = spanAround(date, kind, later);
  return { kind, from, to };
}

/** The last billing year that is over. It begins on the first yearly key date, or else on 1 July. */
export function lastBillingYear(keyDates: string, today: string): Period {
  const day = /\d\d-\d\d/.exec(keyDates.replace(/\d{4}-\d\d-\d\d/g, ""))?.[0] ?? "07-01";
  const start = `${today.slice(0, 4)}-${day}`;
  return periodAt("billingYear", start, start <= today ? -1 : -2);
}

/** Undefined for an address that names no period. */
export function periodOfRoute([kind, from, to]: readonly string[]): Period | undefined {
  if (!isDate(from)) return undefined;
  if (kind === "dates") return isDate(to) && from < to ? { kind, from, to } : undefined;
  return kind === "month" || kind === "year" || kind === "billingYear" ? periodAt(kind, from) : undefined;
}

export function routeOf({ kind, from, to }: Period): string {
  return `/reports/${kind}/${from}${kind === "dates" ? `/${to}` : ""}`;
}

export function queryOf({ kind, from, to }: Period): Record<string, string> {
  return kind === "month" ? { month: from.slice(0, 7) } : { from, to };
}

/** People name a period's last day, and the device the day after it. */
export function lastDay({ to }: Period): string {
  return spanAround(to, "day", -1).from;
}

export function periodText(period: Period): string {
  const { kind, from, to } = period;
  if (kind === "month" || kind === "year") return spanText({ unit: kind, from, to });
  return `${formatWallTime(from, "shortDate")} – ${formatWallTime(lastDay(period), "shortDate")}`;
}

function yearsAfter(date: string, years: number): string {
  const [year = 0, month = 0, day = 0] = date.split("-").map(Number);
  return new Date(Date.UTC(year + years, month - 1, day)).toISOString().slice(0, 10);
}

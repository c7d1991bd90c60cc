import { frozen } from "../../base/frozen.js";
import { DAY, HOUR, MINUTE } from "../../base/time.js";
import { localTimeOf, parseRule, type ZoneRule } from "./rule.js";

/** The time between two transitions. */
interface OffsetSpan {
  readonly from: number;
  readonly until: number;
  readonly offset: number;
  /** The offset as ISO 8601 writes it. */
  readonly suffix: string;
}

const NO_SPAN = frozen({ from: 0, until: 0, offset: 0, suffix: "" });

/** The user's calendar. Times are UTC in milliseconds; days and months are running numbers from January 1970. */
export class TimeZone {
  readonly #rule: ZoneRule;
  // Most times that are asked for lie between the same two transitions, or on both sides of one.
  #span: OffsetSpan = NO_SPAN;
  #previousSpan: OffsetSpan = NO_SPAN;

  /** Takes a POSIX TZ rule. */
  constructor(rule: string) {
    this.#rule = parseRule(rule);
  }

  /** Milliseconds by which local time is ahead of UTC. */
  offsetAt(utc: number): number {
    return this.#spanAt(utc).offset;
  }

  dayOf(utc: number): number {
    return Math.floor((utc + this.offsetAt(utc)) / DAY);
  }

  monthOf(utc: number): number {
    const local = new Date(utc + this.offsetAt(utc));
    return (local.getUTCFullYear() - 1970) * 12 + local.getUTCMonth();
  }

  dayStart(day: number): number {
    return this.#toUtc(day * DAY);
  }

  monthStart(month: number): number {
    return this.#toUtc(Date.UTC(1970, month, 1));
  }

  /** Local time with its offset, as in 2026-07-01T00:00:00+02:00. */
  iso(utc: number): string {
    const { offset, suffix } = this.#spanAt(utc);
    return new Date(utc + offset).toISOString().slice(0, 19) + suffix;
  }

  /** Reads an ISO 8601 month, date or time. Without Z or an offset it is local. */
  parseLocal(text: string): number | undefined {
    // An unescaped + in a query string arrives as a space.
    const match = /^(\d{4}-\d\d)(-\d\d)?(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d+)?(Z|[-+ ]\d\d:?[0-5]\d)?)?$/.exec(text);
    if (!match) return undefined;
    const [, month, day = "-01", time = "00:00", seconds = ":00", fraction = "0", zone] = match;
    const written = `${month}${day}T${time}${seconds}`;
    const whole = Date.parse(`${written}Z`);
    if (Number.isNaN(whole) || !new Date(whole).toISOString().startsWith(written)) return undefined;
    const local = whole + Math.round(Number(fraction) * 1000);
    if (!zone) return this.#toUtc(local);
    const offset = zone === "Z" ? 0 : Number(zone.slice(1, 3)) * HOUR + Number(zone.slice(-2)) * MINUTE;
    return zone.startsWith("-") ? local + offset : local - offset;
  }

  /** A time that occurs twice is taken at its first occurrence, and a skipped one by the clock before the skip. */
  #toUtc(local: number): number {
    const { standard, daylight } = this.#rule;
    const other = daylight?.offset ?? standard;
    const ahead = Math.max(standard, other);
    return local - (this.offsetAt(local - ahead) === ahead ? ahead : Math.min(standard, other));
  }

  #spanAt(utc: number): OffsetSpan {
    const span = this.#span;
    if (utc >= span.from && utc < span.until) return span;
    const previous = this.#previousSpan;
    this.#previousSpan = span;
    this.#span = utc >= previous.from && utc < previous.until ? previous : findSpan(this.#rule, utc);
    return this.#span;
  }
}

function findSpan({ standard, daylight }: ZoneRule, utc: number): OffsetSpan {
  let from = -Infinity;
  let until = Infinity;
  let offset = standard;
  const narrow = (transition: number, offsetAfter: number): void => {
    if (transition > utc) until = Math.min(until, transition);
    else if (transition >= from) {
      from = transition;
      offset = offsetAfter;
    }
  };
  const thisYear = new Date(utc).getUTCFullYear();
  for (let year = thisYear - 1; daylight && year <= thisYear + 1; year++) {
    narrow(localTimeOf(daylight.start, year) - standard, daylight.offset);
    narrow(localTimeOf(daylight.end, year) - daylight.offset, standard);
  }
  const hoursAndMinutes = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return { from, until, offset, suffix: offset ? (offset < 0 ? "-" : "+") + hoursAndMinutes : "Z" };
}

import { DAY, HOUR, MINUTE } from "../../base/time.js";
import { localTimeOf, parseRule, type ZoneRule } from "./rule.js";

/** The user's localClock. Times are UTC in milliseconds; days and months are running numbers from January 1970. */
export class TimeZone {
  readonly #rule: ZoneRule;
  // An export asks for thousands of offsets that all lie between the same two transitions.
  #knownFrom = 0;
  #knownUntil = 0;
  #knownOffset = 0;

  /** Takes a POSIX TZ rule. */
  constructor(rule: string) {
    this.#rule = parseRule(rule);
  }

  /** Milliseconds by which local time is ahead of UTC. */
  offsetAt(utc: number): number {
    if (utc < this.#knownFrom || utc >= this.#knownUntil) this.#findOffset(utc);
    return this.#knownOffset;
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
    const offset = this.offsetAt(utc);
    const local = new Date(utc + offset).toISOString().slice(0, 19);
    if (offset === 0) return `${local}Z`;
    return `${local}${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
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

  #findOffset(utc: number): void {
    const { standard, daylight } = this.#rule;
    this.#knownFrom = -Infinity;
    this.#knownUntil = Infinity;
    this.#knownOffset = standard;
    if (!daylight) return;
    const thisYear = new Date(utc).getUTCFullYear();
    for (let year = thisYear - 1; year <= thisYear + 1; year++) {
      this.#narrow(utc, localTimeOf(daylight.start, year) - standard, daylight.offset);
      this.#narrow(utc, localTimeOf(daylight.end, year) - daylight.offset, standard);
    }
  }

  #narrow(utc: number, transition: number, offsetAfter: number): void {
    if (transition > utc) this.#knownUntil = Math.min(this.#knownUntil, transition);
    else if (transition >= this.#knownFrom) {
      this.#knownFrom = transition;
      this.#knownOffset = offsetAfter;
    }
  }
}

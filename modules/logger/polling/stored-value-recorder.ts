import type { Decimal } from "../../base/decimal.js";
import { DAY, MINUTE } from "../../base/time.js";
import type { DataRecord, Reading } from "../../mbus/records/reading.js";
import { storedValues } from "../../mbus/records/stored-values.js";
import { BOUNDARY_TOLERANCE } from "../history/periods.js";
import { first } from "../history/sample.js";
import { MAX_METERS, type MeterEntry } from "../meters/entry.js";
import type { LoggerParts } from "../parts.js";
import type { TimeZone } from "../time/zone.js";

type Parts = Pick<LoggerParts, "clock" | "localClock" | "history">;
/** By their time, the stored values in the order of the logged ones. */
type Dated = Map<number, (Decimal | null)[]>;

const DATE_LENGTH = "2026-01-31".length;
/** Of one readout, the newest so many dates are kept. They are all in the heap at once. */
const MAX_DATES = 24;
/** An older date is one that was never set. */
const MAX_AGE = 3653 * DAY;
/** A meter may correct a value, but one that keeps changing it must not fill the monthly tier. */
const MAX_VERSIONS = 2;

/** Keeps the due-date and month-end values that meters store themselves, for the counters that are logged. */
export class StoredValueRecorder {
  readonly #parts: Parts;
  /** For each meter, a hash of the day and the readout's length when it was last looked at. */
  readonly #seen = new Uint8Array(MAX_METERS + 1);

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Call it after `records` were logged. It decodes all records, so it does that only when new values are likely. */
  record({ number, source }: MeterEntry, reading: Reading, records: readonly DataRecord[]): void {
    const { clock, localClock, history } = this.#parts;
    const { zone } = localClock;
    const now = clock.utc();
    if (now === undefined) return;
    const hash = 1 + ((zone.dayOf(now) + 7 * reading.plain.length + 31 * source!) % 255);
    if (this.#seen[number] === hash) return;
    this.#seen[number] = hash;
    if (!records.some(({ counter }) => counter) || !hasRightDate(reading, zone, now)) return;
    const dated = this.#collect(reading, records, now);
    if (!dated.size) return;
    this.#dropKnown(source!, dated);
    const latest = first(history.searchLatest(source!))!;
    for (const utc of [...dated.keys()].sort((one, other) => one - other)) {
      history.stored.append({ ...latest, values: dated.get(utc)! }, utc);
    }
  }

  #collect(reading: Reading, records: readonly DataRecord[], now: number): Dated {
    const { zone } = this.#parts.localClock;
    const dated: Dated = new Map();
    // On a due date without a year, a meter whose clock is behind still sends the value of the year before.
    for (const { key, unit, date, value } of storedValues(reading, zone.iso(now - DAY).slice(0, DATE_LENGTH))) {
      const index = records.findIndex((record) => record.key === key && record.unit === unit && record.counter);
      const utc = index < 0 ? undefined : momentOf(date, zone);
      if (utc === undefined || utc > now + BOUNDARY_TOLERANCE || utc < now - MAX_AGE) continue;
      if (!dated.has(utc)) {
        if (this.#rivalOf(utc, dated) !== undefined) continue;
        dated.set(utc, new Array(records.length).fill(null));
      }
      dated.get(utc)![index] ??= value;
      if (dated.size > MAX_DATES) dated.delete(Math.min(...dated.keys()));
    }
    return dated;
  }

  #dropKnown(source: number, dated: Dated): void {
    const { history, localClock } = this.#parts;
    const { zone } = localClock;
    const range = { from: zone.monthStart(zone.monthOf(Math.min(...dated.keys()))), to: Infinity };
    const versions = new Map<number, number>();
    for (const kept of history.stored.search(source, range)) {
      if (!kept) continue;
      const utc = kept.utc!;
      const values = dated.get(utc);
      if (values) {
        versions.set(utc, (versions.get(utc) ?? 0) + 1);
        if (versions.get(utc) === MAX_VERSIONS || values.join() === kept.values.join()) dated.delete(utc);
      } else dated.delete(this.#rivalOf(utc, dated) ?? utc);
    }
  }

  /** Besides its start and its key dates, a month keeps one date, or daily values would evict the month-ends. */
  #rivalOf(utc: number, dated: Dated): number | undefined {
    const { history, localClock } = this.#parts;
    const { zone } = localClock;
    if (history.isKeptBoundary(utc)) return undefined;
    const month = zone.monthOf(utc);
    return [...dated.keys()].find((other) => zone.monthOf(other) === month && !history.isKeptBoundary(other));
  }
}

/** A meter whose clock is wrong stores its values on the wrong days. Many do not tell their clock. */
function hasRightDate(reading: Reading, zone: TimeZone, now: number): boolean {
  const time = reading.pick(["date_time"])[0]?.value;
  return Math.abs(((typeof time === "string" ? zone.parseLocal(time) : undefined) ?? now) - now) < DAY;
}

/** A month's last day stands for its end, and 23:59 for midnight. Any other date stands for the start of that day. */
function momentOf(date: string, zone: TimeZone): number | undefined {
  const utc = zone.parseLocal(date);
  if (utc === undefined) return undefined;
  const dayEnd = zone.dayStart(zone.dayOf(utc) + 1);
  const closesDay = date.length === DATE_LENGTH ? zone.monthOf(dayEnd) !== zone.monthOf(utc) : dayEnd - utc <= MINUTE;
  return closesDay ? dayEnd : utc;
}

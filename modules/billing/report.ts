import type { Decimal } from "../base/decimal.js";
import { HOUR } from "../base/time.js";
import type { PhysicalMeter, Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import { PERIODS } from "../logger/history/periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "../logger/history/sample.js";
import { distinctSeries, keyAndUnit } from "../logger/history/series.js";
import type { MeterEntry } from "../logger/meters/entry.js";
import type { TimeZone } from "../logger/time/zone.js";
import { CATALOG_KEYS } from "../storage/store.js";
import { type Note, PeriodTotal, type Point } from "./period-total.js";
import { counterPoints, meterRuns, pointsOf, samplesAround } from "./points.js";

/** One counter of one physical meter. A listed meter without readings in the month has a row of nulls. */
export interface ReportRow {
  /** Null for a meter that has left the list. */
  readonly meter: number | null;
  readonly name: string;
  readonly id: string | null;
  readonly manufacturer: string | null;
  readonly medium: string | null;
  readonly key: string | null;
  readonly valueName: string | null;
  readonly unit: string | null;
  readonly startTime: string | null;
  readonly start: Decimal | null;
  readonly endTime: string | null;
  readonly end: Decimal | null;
  readonly consumption: Decimal | null;
  /** Whether the month is over, and the consumption covers it from end to end. */
  readonly complete: boolean;
  readonly notes: readonly Note[];
}

/** Where a physical meter stands in the list. */
interface Place {
  /** 0 if it has left the list. */
  readonly meter: number;
  readonly replaces: boolean;
  readonly replaced: boolean;
}

interface Parts {
  readonly history: History;
  readonly meters: {
    numbers(): Iterable<number>;
    get(number: number): Pick<MeterEntry, "name" | "source"> | undefined;
  };
  readonly zone: TimeZone;
  readonly now: number | undefined;
}

/** The values of all meters at the end of a month. */
export class Report {
  readonly #parts: Parts;
  readonly #month: TimeRange;

  /** The month is a running number from January 1970. */
  constructor(parts: Parts, month: number) {
    this.#parts = parts;
    this.#month = { from: parts.zone.monthStart(month), to: parts.zone.monthStart(month + 1) };
  }

  /** The listed meters by number, each after those that it was exchanged for; then those that have left the list. */
  *rows(): PausableIterator<ReportRow> {
    const { history, meters } = this.#parts;
    while (history.reporting) yield undefined;
    history.reporting = true;
    try {
      const reported = new Uint8Array(CATALOG_KEYS / 8);
      for (const number of meters.numbers()) {
        const { name = "", source = null } = meters.get(number) ?? {};
        let rows = 0;
        const sources = history.withPredecessors(source);
        for (const run of meterRuns(history, sources)) {
          for (const part of run) reported[part >> 3]! |= 1 << (part & 7);
          const last = run[run.length - 1]!;
          const info = history.physicalMeter(last);
          const place = { meter: number, replaces: run[0] !== sources[0], replaced: last !== source };
          if (info) rows += yield* this.#rowsOf(info, run, place);
        }
        if (!rows) yield emptyRow(number, name, history.physicalMeter(source));
      }
      for (let source = 1; source < history.sourceLimit; source++) {
        const info = reported[source >> 3]! & (1 << (source & 7)) ? undefined : history.physicalMeter(source);
        if (!info || info.discarded) continue;
        yield* this.#rowsOf(info, Uint16Array.of(source), {
          meter: 0,
          replaces: Boolean(info.replaces),
          replaced: false,
        });
      }
    } finally {
      history.reporting = false;
    }
  }

  /** A row for each counter, or for each value of a meter that has no counter. Returns how many there were. */
  *#rowsOf(info: PhysicalMeter, run: Uint16Array, place: Place): Generator<ReportRow | undefined, number> {
    const { history } = this.#parts;
    const month = this.#month;
    const samples = (): PausableIterator<StoredSample> =>
      run.length > 1 ? this.#samplesOf(run) : samplesAround(history, info.source, PERIODS.month, month);
    let rows = 0;
    let hasSeries = false;
    for (let pass = 0; pass < 2 && !hasSeries; pass++) {
      for (const series of distinctSeries(history, samples, pass ? keyAndUnit : counterName)) {
        if (!series) {
          yield undefined;
          continue;
        }
        hasSeries = true;
        const total = new PeriodTotal(month.from, month.to, PERIODS.month.tolerance);
        let previous: Point | undefined;
        let lone: Point | undefined;
        for (const point of (series.counter ? counterPoints : pointsOf)(history, run, series, PERIODS.month, month)) {
          if (point && previous) total.addStep(previous, point);
          // A month with one reading has no step, and still a last value.
          if (point && point.utc >= month.from && point.utc < month.to + HOUR) lone = point;
          if (point) previous = point;
          else yield undefined;
        }
        const end = total.last ?? lone;
        if (end) rows++;
        yield end && this.#row(info, place, series, total, end);
      }
    }
    return rows;
  }

  *#samplesOf(run: Uint16Array): PausableIterator<StoredSample> {
    for (const source of run) yield* samplesAround(this.#parts.history, source, PERIODS.month, this.#month);
  }

  #row(info: PhysicalMeter, place: Place, series: Series, total: PeriodTotal, end: Point): ReportRow {
    const { zone, now = Infinity } = this.#parts;
    const { first, from, to } = total;
    const exchanged = (place.replaced && end.utc < to) || (place.replaces && (first ?? end).utc > from + HOUR);
    const notes: Note[] = series.counter ? total.notes : [];
    return {
      meter: place.meter || null,
      name: info.name,
      id: info.id || null,
      manufacturer: info.manufacturer,
      medium: info.medium,
      key: series.key,
      valueName: series.name,
      unit: series.unit,
      startTime: first ? zone.iso(first.utc) : null,
      start: first?.value ?? null,
      endTime: zone.iso(end.utc),
      end: end.value,
      consumption: series.counter ? total.amount : null,
      complete: to <= now && (series.counter ? total.complete : to - end.utc <= PERIODS.month.tolerance),
      notes: exchanged ? [...notes, "exchanged"] : notes,
    };
  }
}

function counterName(series: Series): string | undefined {
  return series.counter ? keyAndUnit(series) : undefined;
}

function emptyRow(meter: number, name: string, info: PhysicalMeter | undefined): ReportRow {
  return {
    meter: meter || null,
    name,
    id: info?.id || null,
    manufacturer: info?.manufacturer ?? null,
    medium: info?.medium ?? null,
    key: null,
    valueName: null,
    unit: null,
    startTime: null,
    start: null,
    endTime: null,
    end: null,
    consumption: null,
    complete: false,
    notes: [],
  };
}

import type { Decimal } from "../base/decimal.js";
import { HOUR } from "../base/time.js";
import type { PhysicalMeter, Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import { PERIODS } from "../logger/history/periods.js";
import type { PausableIterator, TimeRange } from "../logger/history/sample.js";
import { collectSeries, sameSeries } from "../logger/history/series.js";
import type { MeterEntry } from "../logger/meters/entry.js";
import type { TimeZone } from "../logger/time/zone.js";
import { CATALOG_KEYS } from "../storage/store.js";
import { type Note, PeriodTotal, type Point } from "./period-total.js";
import { counterPoints, pointsOf, samplesAround } from "./points.js";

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
        for (const ancestor of history.withPredecessors(source)) {
          reported[ancestor >> 3]! |= 1 << (ancestor & 7);
          const info = history.physicalMeter(ancestor);
          if (info) rows += yield* this.#rowsOf({ ...info, meter: number }, ancestor !== source);
        }
        if (!rows) yield emptyRow({ ...history.physicalMeter(source), meter: number, name });
      }
      for (const info of history.physicalMeters()) {
        if (reported[info.source >> 3]! & (1 << (info.source & 7))) yield undefined;
        else yield* this.#rowsOf({ ...info, meter: 0 }, false);
      }
    } finally {
      history.reporting = false;
    }
  }

  /** A row for each counter, or for each value of a meter that has no counter. Returns how many there were. */
  *#rowsOf(source: PhysicalMeter, replaced: boolean): Generator<ReportRow | undefined, number> {
    const { history } = this.#parts;
    const all: Series[] = [];
    yield* collectSeries(history, samplesAround(history, source.source, PERIODS.month, this.#month), all, sameSeries);
    const counters = all.filter(({ counter }) => counter);
    let rows = 0;
    for (const series of counters.length ? counters : all) {
      const total = new PeriodTotal(this.#month.from, this.#month.to, PERIODS.month.tolerance);
      const pointsFor = series.counter ? counterPoints : pointsOf;
      let previous: Point | undefined;
      let lone: Point | undefined;
      for (const point of pointsFor(history, source.source, series, PERIODS.month, this.#month)) {
        if (point && previous) total.addStep(previous, point);
        // A month with one reading has no step, and still a last value.
        if (point && point.utc >= total.from && point.utc < total.to + HOUR) lone = point;
        previous = point ?? previous;
        yield undefined;
      }
      const end = total.last ?? lone;
      if (!end) continue;
      rows++;
      yield this.#row(source, series, total, end, replaced);
    }
    return rows;
  }

  #row(source: PhysicalMeter, series: Series, total: PeriodTotal, end: Point, replaced: boolean): ReportRow {
    const { zone, now = Infinity } = this.#parts;
    const { first, from, to } = total;
    const exchanged = (replaced && end.utc < to) || (source.replaces !== undefined && (first ?? end).utc > from + HOUR);
    const notes: Note[] = series.counter ? total.notes : [];
    return {
      ...emptyRow(source),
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

function emptyRow({ meter, name, id, manufacturer, medium }: Partial<PhysicalMeter>): ReportRow {
  return {
    meter: meter || null,
    name: name ?? "",
    id: id || null,
    manufacturer: manufacturer ?? null,
    medium: medium ?? null,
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

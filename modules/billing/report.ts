import type { PhysicalMeter, Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import { PERIODS } from "../logger/history/periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "../logger/history/sample.js";
import { distinctSeries, isConsumption, keyAndUnit } from "../logger/history/series.js";
import type { MeterEntry } from "../logger/meters/entry.js";
import type { TimeZone } from "../logger/time/zone.js";
import { CATALOG_KEYS } from "../storage/store.js";
import { type BillingPeriod, CounterTotal } from "./counter-total.js";
import { Place } from "./place.js";
import { meterRuns, samplesAround } from "./points.js";
import { emptyRow, type ReportRow, reportRow } from "./report-row.js";

export type { ReportRow } from "./report-row.js";

interface Parts {
  readonly history: History;
  readonly meters: {
    numbers(): Iterable<number>;
    get(number: number): Pick<MeterEntry, "name" | "source"> | undefined;
  };
  readonly zone: TimeZone;
  readonly now: number | undefined;
}

/** What all meters have counted in a period. */
export class Report {
  readonly #parts: Parts;
  readonly #period: BillingPeriod;

  /** The period runs from one local midnight to another, or is a month's running number from January 1970. */
  constructor(parts: Parts, period: TimeRange | number) {
    const { zone, now = Infinity } = parts;
    const { from, to } =
      typeof period === "number" ? { from: zone.monthStart(period), to: zone.monthStart(period + 1) } : period;
    const months = { from: zone.monthStart(zone.monthOf(from)), to: zone.monthStart(zone.monthOf(to - 1) + 1) };
    this.#parts = parts;
    this.#period = { from, to, months, isPast: months.to <= now };
  }

  /**
   * The listed meters by number, each after those that it was exchanged for; then those that have left the list.
   * With a number, only that place of the list.
   */
  *rows(only?: number): PausableIterator<ReportRow> {
    const { history, meters } = this.#parts;
    while (history.reporting) yield undefined;
    history.reporting = true;
    try {
      const reported = new Uint8Array(CATALOG_KEYS / 8);
      for (const number of only ? [only] : meters.numbers()) {
        const { name = "", source = null } = meters.get(number) ?? {};
        const sources = history.withPredecessors(source);
        let rows = 0;
        let next = 0;
        for (const run of meterRuns(history, sources)) {
          run.forEach((part) => {
            reported[part >> 3]! |= 1 << (part & 7);
          });
          const info = history.physicalMeter(run[run.length - 1]);
          const place = new Place(history, number, next ? sources[next - 1] : 0, sources[next + run.length]);
          next += run.length;
          if (info) rows += yield* this.#rowsOf(info, run, place);
        }
        if (!rows) yield emptyRow(number, name, history.physicalMeter(source));
      }
      for (let source = 1; !only && source < history.sourceLimit; source++) {
        const info = reported[source >> 3]! & (1 << (source & 7)) ? undefined : history.physicalMeter(source);
        if (!info || info.discarded) continue;
        yield* this.#rowsOf(info, Uint16Array.of(source), new Place(history, 0, info.replaces));
      }
    } finally {
      history.reporting = false;
    }
  }

  /** A row for each counter, or for each value of a meter that has no counter. Returns how many there were. */
  *#rowsOf(info: PhysicalMeter, run: Uint16Array, place: Place): Generator<ReportRow | undefined, number> {
    const { history } = this.#parts;
    const { from, to, months } = this.#period;
    const near = (): PausableIterator<StoredSample> =>
      run.length > 1 ? this.#samplesOf(run) : samplesAround(history, info.source, PERIODS.month, months);
    let rows = 0;
    let hasSeries = false;
    // The third pass is for a meter that was silent all the time, or not yet read.
    for (let pass = 0; pass < 3 && !hasSeries; pass++) {
      const samples = pass < 2 ? near : () => this.#nextSample(run);
      for (const series of distinctSeries(history, samples, pass === 1 ? keyAndUnit : counterName)) {
        if (!series) {
          yield undefined;
          continue;
        }
        hasSeries = true;
        const counter = new CounterTotal(history, run, series, this.#period);
        if (from !== months.from || to !== months.to) yield* counter.readDaily();
        yield* counter.scan(months);
        const wider = counter.isSettled ? undefined : counter.widerRange();
        if (wider) yield* counter.scan(wider);
        if (!counter.isSettled) yield* counter.narrow(place);
        const row = reportRow(this.#parts, info, place, series, counter);
        if (row) rows++;
        yield row;
      }
    }
    return rows;
  }

  *#samplesOf(run: Uint16Array): PausableIterator<StoredSample> {
    for (const source of run) yield* samplesAround(this.#parts.history, source, PERIODS.month, this.#period.months);
  }

  /** The first after the period. */
  *#nextSample(run: Uint16Array): PausableIterator<StoredSample> {
    for (const source of run) {
      for (const sample of this.#parts.history.search("monthly", source, { from: this.#period.to, to: Infinity })) {
        yield sample;
        if (sample) return;
      }
    }
  }
}

function counterName(series: Series): string | undefined {
  return isConsumption(series) ? keyAndUnit(series) : undefined;
}

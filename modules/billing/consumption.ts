import type { Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import type { Period } from "../logger/history/periods.js";
import type { PausableIterator } from "../logger/history/sample.js";
import type { TimeZone } from "../logger/time/zone.js";
import { PeriodTotal, type Point } from "./period-total.js";
import { counterPoints, meterRuns } from "./points.js";

/** How many periods are in the heap at a time. */
const BATCH = 8;

export interface ConsumptionQuery {
  /** A meter and those before it, the oldest first. */
  readonly sources: Uint16Array;
  readonly series: Series;
  readonly period: Period;
  /** The periods' running numbers, from `first` up to, but without, `end`. */
  readonly first: number;
  readonly end: number;
}

/** One total for each period, also for those without readings. */
export function* consumption(history: History, zone: TimeZone, query: ConsumptionQuery): PausableIterator<PeriodTotal> {
  const { sources, series, period, end } = query;
  for (let first = query.first; first < end; first += BATCH) {
    const totals: PeriodTotal[] = [];
    for (let index = first; index < Math.min(end, first + BATCH); index++) {
      totals.push(new PeriodTotal(period.start(zone, index), period.start(zone, index + 1), period.tolerance));
    }
    const range = { from: totals[0]!.from, to: totals.at(-1)!.to };
    let previous: Point | undefined;
    for (const run of meterRuns(history, sources)) {
      for (const point of counterPoints(history, run, series, period, range)) {
        if (point && previous) for (const total of totals) total.addStep(previous, point);
        previous = point ?? previous;
        yield undefined;
      }
    }
    yield* totals;
  }
}

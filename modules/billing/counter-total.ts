import { Decimal } from "../base/decimal.js";
import { DAY, HOUR } from "../base/time.js";
import type { Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import { BOUNDARY_TOLERANCE, PERIODS } from "../logger/history/periods.js";
import { around, neighbours, type TimeRange } from "../logger/history/sample.js";
import { isConsumption } from "../logger/history/series.js";
import { Boundary, type Mark, splitsStep } from "./boundary.js";
import { measure, PeriodTotal, type Point } from "./period-total.js";
import type { Place } from "./place.js";
import { counterPoints, pointsIn, pointsOf } from "./points.js";

export interface BillingPeriod extends TimeRange {
  /** The whole months that it touches. */
  readonly months: TimeRange;
  /** Whether the last of those months is over. */
  readonly isPast: boolean;
}

/** The monthly tier has a reading in each month, so a daily value that is farther from a boundary adds nothing. */
const DAILY_REACH = 32 * DAY;

/**
 * Reads one value of one physical meter from the history, for one period. The report runs its searches one after the
 * other, since each level of nested generators takes heap.
 */
export class CounterTotal {
  /** The steps between readings, without estimates. */
  steps!: PeriodTotal;
  start!: Boundary;
  end!: Boundary;
  /** A period with one reading has no step, and still a last value. */
  lastInPeriod: Point | undefined;
  readonly #history: History;
  readonly #run: Uint16Array;
  readonly #series: Series;
  readonly #period: BillingPeriod;
  readonly #isCounter: boolean;
  #previous: Mark | undefined;
  /** The daily values around boundaries that are not those of a month. */
  #daily: readonly Point[] = [];
  #scanned: TimeRange;

  constructor(history: History, run: Uint16Array, series: Series, period: BillingPeriod) {
    this.#history = history;
    this.#run = run;
    this.#series = series;
    this.#period = period;
    this.#scanned = period.months;
    this.#isCounter = isConsumption(series);
  }

  /** Whether readings stand for both boundaries, so that nothing more need be searched. */
  get isSettled(): boolean {
    return !this.#isCounter || (this.start.isSettled && this.end.isSettled);
  }

  /** The range to scan again if the period's months lack a reading on one side of a boundary. */
  widerRange(): TimeRange | undefined {
    const { months, isPast } = this.#period;
    const lacks = (side: "before" | "after"): boolean => this.#open().some((boundary) => !boundary[side]);
    const range = { from: lacks("before") ? 0 : months.from, to: isPast && lacks("after") ? Infinity : months.to };
    return range.from === months.from && range.to === months.to ? undefined : range;
  }

  *readDaily(): Generator<undefined, void> {
    const { from, to, months } = this.#period;
    const daily = from === months.from ? [] : yield* this.#dailyAround(from, 0);
    if (to !== months.to) daily.push(...(yield* this.#dailyAround(to, 0)));
    this.#daily = daily.sort((one, other) => one.utc - other.utc);
  }

  /** Adds daily and stored values around the boundaries for which the monthly tier has no reading. */
  *narrow(place: Place): Generator<undefined, void> {
    for (const boundary of this.#open()) if (boundary.before && boundary.after) yield* this.#addDaily(boundary);
    const open = this.#open().filter(({ after }) => after);
    if (!open.length) return;
    const history = this.#history;
    const range = this.#scanned;
    const wider = { from: range.from - DAILY_REACH - DAY, to: range.to + DAILY_REACH };
    // Before that, a meter that replaces another was elsewhere.
    const earliest = place.installedAfter();
    for (const point of pointsIn(history, this.#run, this.#series, (source) => history.stored.search(source, wider))) {
      if (point && point.utc > earliest) for (const boundary of open) boundary.narrow(point, "stored");
      yield undefined;
    }
  }

  #open(): Boundary[] {
    return [this.start, this.end].filter(({ isSettled }) => !isSettled);
  }

  *#addDaily(boundary: Boundary): Generator<undefined, void> {
    const history = this.#history;
    const range = around(boundary.utc, DAILY_REACH);
    const copies = pointsIn(history, this.#run, this.#series, (source) => history.keyDateCopies.search(source, range));
    for (const point of yield* neighbours(copies, boundary.utc)) boundary.narrow(point, "read");
    if (boundary.isSettled) return;
    for (const point of yield* this.#dailyAround(boundary.utc, DAILY_REACH)) boundary.narrow(point, "read");
  }

  #dailyAround(utc: number, reach: number): Generator<undefined, Point[]> {
    const pointsFor = this.#isCounter ? counterPoints : pointsOf;
    return neighbours(pointsFor(this.#history, this.#run, this.#series, PERIODS.day, around(utc, reach)), utc);
  }

  /** Goes through the monthly tier, with the daily values in their places. */
  *scan(range: TimeRange): Generator<undefined, void> {
    const daily = this.#daily;
    this.#scanned = range;
    const { from, to, months } = this.#period;
    const isWholeMonths = from === months.from && to === months.to;
    this.steps = new PeriodTotal(from, to, isWholeMonths ? PERIODS.month.tolerance : BOUNDARY_TOLERANCE);
    this.start = new Boundary(from);
    this.end = new Boundary(to);
    this.#previous = undefined;
    const pointsFor = this.#isCounter ? counterPoints : pointsOf;
    for (const point of pointsFor(this.#history, this.#run, this.#series, PERIODS.month, range)) {
      if (point) {
        for (let index = 0; index < daily.length; index++) this.#insert(daily[index]!, point);
        this.#add(point);
        if (range.to === Infinity && point.utc > months.to + DAILY_REACH) return;
      } else yield undefined;
    }
  }

  #insert(point: Point, next: Point): void {
    const previous = this.#previous?.point;
    if (!previous) return;
    if (this.#isCounter ? splitsStep(previous, point, next) : previous.utc < point.utc && point.utc < next.utc) {
      this.#add(point);
    }
  }

  #add(point: Point): void {
    const previous = this.#previous;
    const { steps } = this;
    if (previous) steps.addStep(previous.point, point);
    if (point.utc >= steps.from && point.utc < steps.to + HOUR) this.lastInPeriod = point;
    const step = previous && measure(previous.point, point).step;
    const advance = previous?.advance ?? new Decimal(0n, point.value.exponent);
    const mark = { point, advance: step ? advance.plus(step) : advance };
    this.start.addReading(previous, mark);
    this.end.addReading(previous, mark);
    this.#previous = mark;
  }
}

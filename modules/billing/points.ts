import type { Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import type { Period } from "../logger/history/periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "../logger/history/sample.js";
import { sameSeries } from "../logger/history/series.js";
import type { Point } from "./period-total.js";

/** The samples that the periods in the range are added up from, with enough around them to judge their ends. */
export function* samplesAround(
  history: History,
  source: number,
  period: Period,
  range: TimeRange,
): PausableIterator<StoredSample> {
  const wider = { from: range.from - period.length - 2 * period.tolerance, to: range.to + 3 * period.tolerance };
  let reached: number | undefined;
  const isMisdated = history.misdatedIn(period.tier);
  for (const sample of history.search(period.tier, source, wider)) {
    if (sample && isMisdated(sample)) continue;
    reached = sample?.utc ?? reached;
    yield sample;
  }
  if (reached === undefined || reached >= range.to || period.tier === "readings") return;
  // The running period, and the one in which a meter fell silent, end with the last reading.
  for (const latest of history.searchLatest(source)) {
    if (latest && history.misdatedIn("readings")(latest)) return;
    yield latest?.utc !== undefined && latest.utc > reached && latest.utc < wider.to ? latest : undefined;
  }
}

/** One value of a source. */
export function* pointsOf(
  history: History,
  source: number,
  wanted: Series,
  period: Period,
  range: TimeRange,
): PausableIterator<Point> {
  let layout = 0;
  let index = -1;
  let series: Series | undefined;
  for (const sample of samplesAround(history, source, period, range)) {
    if (sample && sample.layout !== layout) {
      layout = sample.layout;
      const all = history.layout(layout);
      index = all.findIndex((other) => sameSeries(other, wanted));
      series = all[index];
    }
    const value = sample?.values[index];
    yield value
      ? { source, generation: sample.generation, utc: sample.utc!, value, rollover: series!.rollover }
      : undefined;
  }
}

/** A counter's points, without zeros between two values that go on from each other, as after a meter's brown-out. */
export function* counterPoints(
  history: History,
  source: number,
  series: Series,
  period: Period,
  range: TimeRange,
): PausableIterator<Point> {
  // A rise from zero can only be judged by the value before the zeros, however long ago that was.
  let { from } = range;
  let opensWithZero = false;
  for (const point of pointsOf(history, source, series, period, range)) {
    if (point && !isZero(point)) {
      if (opensWithZero) from = 0;
      break;
    }
    if (point) opensWithZero = true;
    yield undefined;
  }

  let before: Point | undefined;
  // Held back until the next value shows what they were. The first and the last stand for all.
  let zeros: Point[] = [];
  for (const point of pointsOf(history, source, series, period, { from, to: range.to })) {
    if (!point) yield undefined;
    else if (before && fallsToZero(before, point)) zeros = [...zeros.slice(0, 1), point];
    else {
      if (zeros.length && !goesOn(before!, point)) yield* zeros;
      zeros = [];
      before = point;
      yield point;
    }
  }
  yield* zeros;
}

function isZero({ value }: Point): boolean {
  return value.coefficient === 0n;
}

function fallsToZero(before: Point, point: Point): boolean {
  return point.generation === before.generation && isZero(point) && before.value.coefficient > 0n;
}

function goesOn(before: Point, point: Point): boolean {
  return point.generation === before.generation && point.value.compare(before.value) >= 0;
}

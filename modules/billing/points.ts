import type { Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import type { Period } from "../logger/history/periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "../logger/history/sample.js";
import type { Point } from "./period-total.js";

/**
 * Splits the physical meters of a place into runs with one identity. A meter that is back after a mistaken exchange has
 * a new entry in the catalog, and is billed as the same meter.
 */
export function meterRuns(history: History, sources: Uint16Array): Iterable<Uint16Array> {
  return sources.length === 1 ? [sources] : splitByIdentity(history, sources);
}

function* splitByIdentity(history: History, sources: Uint16Array): Generator<Uint16Array, void> {
  for (let start = 0, end = 1; start < sources.length; start = end++) {
    const identity = history.physicalMeter(sources[start])?.identity;
    while (identity && end < sources.length && history.physicalMeter(sources[end])?.identity === identity) end++;
    yield sources.subarray(start, end);
  }
}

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

/** One value of a meter's run. */
export function pointsOf(
  history: History,
  run: Uint16Array,
  wanted: Series,
  period: Period,
  range: TimeRange,
): PausableIterator<Point> {
  return pointsIn(history, run, wanted, (source) => samplesAround(history, source, period, range));
}

export function* pointsIn(
  history: History,
  run: Uint16Array,
  wanted: Series,
  samplesOf: (source: number) => Iterable<StoredSample | undefined>,
): PausableIterator<Point> {
  let layout = 0;
  let index = -1;
  let rollover: Series["rollover"];
  // Each entry of the catalog counts its generations from 0.
  let rewrites = 0;
  for (let part = 0; part < run.length; part++) {
    if (part) rewrites += rewritesBetween(history, run[part - 1]!, run[part]!);
    for (const sample of samplesOf(run[part]!)) {
      if (sample && history.layoutId(sample) !== layout) {
        layout = history.layoutId(sample);
        const all = history.layout(layout);
        index = all.findIndex(({ key, unit }) => key === wanted.key && unit === wanted.unit);
        rollover = all[index]?.rollover;
      }
      const value = sample?.values[index];
      yield value
        ? { source: run[0]!, generation: rewrites + sample.generation, utc: sample.utc!, value, rollover }
        : undefined;
    }
  }
}

function rewritesBetween(history: History, earlier: number, later: number): number {
  const { generation = 0, scale } = history.physicalMeter(earlier) ?? {};
  const next = history.physicalMeter(later);
  // A later change of the scale has been counted where it happened.
  return generation + (next?.generation || next?.scale === scale ? 0 : 1);
}

/** A counter's points, without false zeros: if it reads 0 and then returns to its old value, the 0 is left out. */
export function* counterPoints(
  history: History,
  run: Uint16Array,
  series: Series,
  period: Period,
  range: TimeRange,
): PausableIterator<Point> {
  let before: Point | undefined;
  // Held back until the next value shows whether they are false. Only the first and the last are needed.
  let zeros: Point[] = [];
  for (let searched = range, attempt = 0; attempt < 2; attempt++) {
    let opensWithZero = false;
    for (const point of pointsOf(history, run, series, period, searched)) {
      if (point && !before && !attempt && isZero(point)) opensWithZero = true;
      if (opensWithZero && point && !isZero(point)) {
        // A rise from zero can only be judged by the value before the zeros, however long ago that was.
        searched = { from: 0, to: range.to };
        break;
      }
      if (!point || opensWithZero) yield undefined;
      else if (before && fallsToZero(before, point)) zeros = [...zeros.slice(0, 1), point];
      else {
        if (zeros.length) {
          if (!continues(before!, point)) yield* zeros;
          zeros = [];
        }
        before = point;
        yield point;
      }
    }
    if (!opensWithZero) break;
  }
  if (zeros.length) yield* zeros;
}

function isZero({ value }: Point): boolean {
  return value.coefficient === 0n;
}

function fallsToZero(before: Point, point: Point): boolean {
  return point.generation === before.generation && isZero(point) && before.value.coefficient > 0n;
}

function continues(before: Point, point: Point): boolean {
  return point.generation === before.generation && point.value.compare(before.value) >= 0;
}

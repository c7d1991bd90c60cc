import type { CsvWriter } from "../../base/csv/writer.js";
import type { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import { json, jsonMembers } from "../../base/json.js";
import type { TimeZone } from "../time/zone.js";
import type { PhysicalMeter, Series } from "./catalog.js";
import type { History } from "./history.js";
import type { TierName } from "./periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "./sample.js";

export interface Selection {
  /** `all` gives each value once, from the finest tier that has it. */
  readonly tier: TierName | "all";
  /** Undefined means all. */
  readonly sources: readonly number[] | undefined;
  readonly key: string | undefined;
  readonly range: TimeRange | undefined;
  /** In seconds. Thins out a meter's samples to the first in each such span. */
  readonly step: number | undefined;
}

/** One value of the history, as JSON has it. */
export interface HistoryRow {
  /** Local, with its offset. Null if the clock was not known; `uptime` then has the seconds since that start-up. */
  readonly time: string | null;
  readonly uptime?: number;
  /** Null for a meter that has left the list. */
  readonly meter: number | null;
  readonly name: string;
  readonly id: string;
  readonly tier: TierName;
  readonly key: string;
  readonly unit: string | null;
  /** Null where the meter had no valid value. */
  readonly value: Decimal | null;
}

/** A row is put together from parts, so that each is formatted as rarely as possible. */
interface Format {
  readonly opening: string;
  readonly separator: string;
  readonly closing: string;
  source(source: PhysicalMeter | undefined): string;
  series(series: Series): string;
  sample(sample: StoredSample, source: string, tier: TierName): string;
  row(sample: string, series: string, value: Decimal | null, untimed: boolean): string;
}

const CSV_COLUMNS = frozen(["time", "meter", "name", "id", "medium", "tier", "key", "unit", "value", "note"]);
const COARSEST_FIRST = frozen(["monthly", "daily", "readings"]);
const CACHED_LAYOUTS = 6;
const CACHED_SOURCES = 8;

export function historyJson(history: History, zone: TimeZone, selection: Selection): Generator<string, void> {
  return formatted(history, selection, {
    opening: "[",
    separator: ",",
    closing: "]",
    source: (source) => jsonMembers({ meter: source?.meter || null, name: source?.name, id: source?.id }),
    sample({ utc, seconds }, source, tier) {
      const time = utc === undefined ? `null,"uptime":${seconds}` : `"${zone.iso(utc)}"`;
      return `"time":${time},${source},"tier":"${tier}"`;
    },
    series: ({ key, unit }) => jsonMembers({ key, unit }),
    row: (sample, series, value) => `{${sample},${series},"value":${json(value)}}`,
  });
}

export function historyCsv(
  history: History,
  zone: TimeZone,
  selection: Selection,
  csv: CsvWriter,
): Generator<string, void> {
  const cells = (...texts: string[]): string => csv.row(texts).slice(0, -"\r\n".length);
  return formatted(history, selection, {
    opening: csv.header(CSV_COLUMNS),
    separator: "",
    closing: "",
    source: (source) =>
      cells(csv.number(source?.meter || null), csv.text(source?.name), csv.id(source?.id), csv.text(source?.medium)),
    sample: ({ utc }, source, tier) => cells(utc === undefined ? "" : zone.iso(utc), source, tier),
    series: ({ key, unit }) => cells(csv.text(key), csv.text(unit)),
    row: (sample, series, value, untimed) => csv.row([sample, series, csv.number(value), untimed ? "untimed" : ""]),
  });
}

function* formatted(history: History, selection: Selection, format: Format): Generator<string, void> {
  const { key } = selection;
  const sourceOf = remembering(CACHED_SOURCES, (source) => format.source(history.physicalMeter(source)));
  // Each as one text, which takes a third of the heap of an array. A series that is not wanted is empty.
  const seriesOf = remembering(CACHED_LAYOUTS, (layout) =>
    JSON.stringify(history.layout(layout).map((series) => (!key || series.key === key ? format.series(series) : ""))),
  );
  yield format.opening;
  let separator = "";
  for (const tier of selection.tier === "all" ? COARSEST_FIRST : [selection.tier]) {
    for (const sample of selected(history, tier, selection)) {
      if (!sample) {
        yield "";
        continue;
      }
      const start = format.sample(sample, sourceOf(sample.source), tier);
      const series: string[] = JSON.parse(seriesOf(sample.layout));
      if (!series.some(Boolean)) yield "";
      for (let index = 0; index < series.length; index++) {
        if (!series[index]) continue;
        yield separator + format.row(start, series[index]!, sample.values[index]!, sample.utc === undefined);
        separator = format.separator;
      }
    }
  }
  yield format.closing;
}

/** The export of everything gets by without a generator here, which would cost each client 1.5 KB of heap. */
function selected(history: History, tier: TierName, selection: Selection): PausableIterator<StoredSample> {
  const { sources, range, step } = selection;
  const search = (source?: number): PausableIterator<StoredSample> =>
    selection.tier === "all" ? history.searchDeduplicated(tier, source, range) : history.search(tier, source, range);
  return sources ? thinnedOut(sources, step, search) : search();
}

function* thinnedOut(
  sources: readonly number[],
  step: number | undefined,
  search: (source: number) => PausableIterator<StoredSample>,
): PausableIterator<StoredSample> {
  for (const source of sources) {
    let span: number | undefined;
    for (const sample of search(source)) {
      const before = span;
      if (sample && step) span = Math.floor(sample.seconds / step);
      if (!sample || !step || span !== before) yield sample;
    }
  }
}

/** Keeps the first results and the last. Meters come in rounds, so dropping the oldest would drop what is needed next. */
function remembering<Result>(limit: number, compute: (number: number) => Result): (number: number) => Result {
  const results = new Map<number, Result>();
  let newest = 0;
  return (number) => {
    if (!results.has(number)) {
      if (results.size === limit) results.delete(newest);
      results.set(number, compute(number));
      newest = number;
    }
    return results.get(number)!;
  };
}

import { STORAGE_INFIX } from "../../mbus/records/keys.js";
import type { Series } from "./catalog.js";
import type { History } from "./history.js";
import type { PausableIterator, StoredSample } from "./sample.js";

/** A month's report sees no more for a meter, and each pause passes through all the generators above. */
const SAMPLES_WITHOUT_PAUSE = 6;

/** So many series are in the heap at a time. A meter whose history has more is searched once more for each batch. */
const SERIES_BATCH = 16;

/** What tells series apart. Undefined leaves one out. */
export type SeriesName = (series: Series) => string | undefined;

/** Values in different units cannot be added up, so a key whose unit has changed makes two series. */
export function keyAndUnit({ key, unit }: Series): string {
  return unit === null ? key : `${key} ${unit}`;
}

/** A stored value repeats what its counter has counted, and operating time is not consumed. */
export function isConsumption({ counter, key, quantity, redefined }: Series): boolean {
  if (!counter || quantity === "on_time" || quantity === "operating_time") return false;
  return !key.includes(STORAGE_INFIX) || Boolean(redefined?.includes("storage"));
}

/** The series of the samples, in the order in which they first occur. Of those with one name, the last one counts. */
export function* distinctSeries(
  history: History,
  samples: () => PausableIterator<StoredSample>,
  nameOf: SeriesName,
): PausableIterator<Series> {
  for (let from: string | undefined = ""; from !== undefined; ) {
    const batch = new SeriesBatch(from);
    let layout = 0;
    let seen = 0;
    for (const sample of samples()) {
      if (sample && history.layoutId(sample) !== layout) {
        layout = history.layoutId(sample);
        batch.addAll(history.layout(layout), nameOf);
      }
      if (!sample || ++seen > SAMPLES_WITHOUT_PAUSE) yield undefined;
    }
    // Each leaves the heap when its turn comes.
    while (batch.series.length) yield batch.series.shift();
    from = batch.until;
  }
}

/** The values of which the sources have history. One that was logged over a midnight is in the daily tier. */
export function seriesOf(history: History, sources: Iterable<number>, perUnit = false): PausableIterator<Series> {
  return distinctSeries(history, () => coarseSamples(history, sources), perUnit ? keyAndUnit : ({ key }) => key);
}

function* coarseSamples(history: History, sources: Iterable<number>): PausableIterator<StoredSample> {
  for (const source of sources) {
    yield* history.search("monthly", source);
    yield* history.search("daily", source);
    yield* history.searchLatest(source);
  }
}

/** Keeps the series whose names sort first from a given name on. */
class SeriesBatch {
  readonly series: Series[] = [];
  /** The name with which the next batch starts, if this one had no room for all. */
  until: string | undefined;
  readonly #names: string[] = [];
  readonly #from: string;

  constructor(from: string) {
    this.#from = from;
  }

  addAll(all: readonly Series[], nameOf: SeriesName): void {
    for (const series of all) this.#add(series, nameOf(series));
  }

  #add(series: Series, name: string | undefined): void {
    if (name === undefined || name < this.#from || (this.until !== undefined && name >= this.until)) return;
    const names = this.#names;
    if (!names.includes(name)) names.push(name);
    this.series[names.indexOf(name)] = series;
    if (names.length <= SERIES_BATCH) return;
    this.until = [...names].sort()[SERIES_BATCH]!;
    const last = names.indexOf(this.until);
    names.splice(last, 1);
    this.series.splice(last, 1);
  }
}

import type { Series } from "./catalog.js";
import type { History } from "./history.js";
import type { PausableIterator, StoredSample } from "./sample.js";

function sameKey(one: Series, other: Series): boolean {
  return one.key === other.key;
}

/** Values in different units cannot be added up, so a key whose unit has changed makes two series. */
export function sameSeries(one: Series, other: Series): boolean {
  return sameKey(one, other) && one.unit === other.unit;
}

/** Adds the samples' series to `found`. Of those that are the `same`, the last one stays. */
export function* collectSeries(
  history: History,
  samples: PausableIterator<StoredSample>,
  found: Series[],
  same = sameKey,
): PausableIterator<never> {
  let layout = 0;
  for (const sample of samples) {
    if (sample && sample.layout !== layout) {
      layout = sample.layout;
      for (const series of history.layout(layout)) {
        const known = found.findIndex((other) => same(other, series));
        found[known < 0 ? found.length : known] = series;
      }
    }
    yield undefined;
  }
}

/** Finds the values of which the sources have history. One that was logged over a midnight is in the daily tier. */
export function findSeries(history: History, sources: readonly number[], found: Series[]): PausableIterator<never> {
  return collectSeries(history, coarseSamples(history, sources), found);
}

function* coarseSamples(history: History, sources: readonly number[]): PausableIterator<StoredSample> {
  for (const source of sources) {
    yield* history.search("monthly", source);
    yield* history.search("daily", source);
    yield* history.searchLatest(source);
  }
}

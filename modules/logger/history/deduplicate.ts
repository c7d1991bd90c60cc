import type { PausableIterator, StoredSample, TimeRange } from "./sample.js";
import type { Tier } from "./tier.js";

/** The copies in a coarse tier whose originals the finer tier no longer has. */
export function* deduplicate(
  coarse: Tier,
  finer: Tier,
  source: number,
  range?: TimeRange,
): PausableIterator<StoredSample> {
  const oldest = finer.after(0);
  // The order of writing decides where it can, because a clock may have been wrong.
  const doubtful = coarse.sectorInUseAt(oldest?.position ?? Infinity);
  for (const copy of coarse.search(source, range)) {
    if (copy?.utc === undefined || copy.position < doubtful.from) yield copy;
    else if (copy.position >= doubtful.to && copy.utc > (oldest?.utc ?? 0)) yield undefined;
    else {
      // In place, since a generator of its own would cost each export another kilobyte of heap.
      let original: StoredSample | undefined;
      for (original of finer.search(copy.source, { from: copy.utc, to: copy.utc + 1 })) {
        if (original) break;
        yield undefined;
      }
      yield original ? undefined : copy;
    }
  }
}

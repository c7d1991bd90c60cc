import { CATALOG_KEYS } from "../../storage/store.js";
import type { PausableIterator, StoredSample, TimeRange } from "./sample.js";
import type { Tier } from "./tier.js";

/** The copies in a coarse tier whose originals the finer tier no longer has. */
export function deduplicate(
  coarse: Tier,
  finer: Tier,
  source: number,
  range?: TimeRange,
): PausableIterator<StoredSample> {
  const oldest = finer.after(0);
  const oldestUtc = oldest?.utc ?? 0;
  // The order of writing decides where it can, because a clock may have been wrong.
  const { from, to } = coarse.sectorInUseAt(oldest?.position ?? Infinity);
  return coarse.search(source, range, (copied, utc, position) => {
    if (copied >= CATALOG_KEYS) return false;
    if (utc === undefined || position < from) return true;
    if (position >= to && utc > oldestUtc) return false;
    return !finer.has(copied, utc);
  });
}

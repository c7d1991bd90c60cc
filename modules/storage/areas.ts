import { frozen } from "../base/frozen.js";

/** What a sector is used for. The numbers are part of the format. */
export const AREA = frozen({
  free: 0,
  documents: 1,
  readouts: 2,
  events: 3,
  catalog: 4,
  catalogCopy: 5,
  readings: 6,
  daily: 7,
  monthly: 8,
  documentsCopy: 9,
});

export const LAST_AREA = AREA.documentsCopy;

export function isTier(area: number): boolean {
  return area >= AREA.readings && area <= AREA.monthly;
}

/** Two sectors for each area, and some for compaction. */
export const MIN_SECTORS = 32;

/** How much of the flash the live contents of a table may fill. */
export const TABLE_SHARE = frozen({ documents: 0.16, readouts: 0.14 });

/** Month-ends and daily values grow to their share, and readings take the rest. In a crowded store the daily tier shrinks. */
export const TIER_SHARE = frozen({ monthly: 0.43, daily: 0.265, readings: 0.2, crowdedDaily: 0.08 });

/** When no sector is free, one is evicted from the first tier in this list that holds more than the share beside it. */
const EVICTION_ORDER = frozen([
  [AREA.monthly, TIER_SHARE.monthly],
  [AREA.daily, TIER_SHARE.daily],
  [AREA.readings, TIER_SHARE.readings],
  [AREA.daily, TIER_SHARE.crowdedDaily],
  [AREA.readings, 0.05],
  [AREA.daily, 0.02],
  [AREA.monthly, 0],
]);

/** The area whose oldest sector is to be evicted. A tier always keeps the sector that it is writing to. */
export function areaToShrink(counts: ArrayLike<number>, sectorCount: number): number | undefined {
  return EVICTION_ORDER.find(([area, share]) => counts[area]! > Math.max(1, share * sectorCount))?.[0];
}

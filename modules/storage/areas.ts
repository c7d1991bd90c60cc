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
});

/** Two sectors for each area, and room to move. */
export const MIN_SECTORS = 32;

/** How much of the flash the live contents of a table may fill. */
export const TABLE_SHARE = frozen({ documents: 0.16, readouts: 0.14 });

/** Month-ends and daily values grow to their share, and readings take the rest. A crowded store cuts the daily values. */
export const TIER_SHARE = frozen({ monthly: 0.43, daily: 0.265, readings: 0.2, crowdedDaily: 0.08 });

/** Who gives up a sector when none is free: the first tier in this list that holds more than the share beside it. */
const GIVING_WAY = frozen([
  [AREA.monthly, TIER_SHARE.monthly],
  [AREA.daily, TIER_SHARE.daily],
  [AREA.readings, TIER_SHARE.readings],
  [AREA.daily, TIER_SHARE.crowdedDaily],
  [AREA.readings, 0.05],
  [AREA.daily, 0.02],
  [AREA.monthly, 0],
]);

/** The area that has to give up its oldest sector. A tier never gives up the one that it is writing to. */
export function areaToShrink(held: ArrayLike<number>, sectorCount: number): number | undefined {
  return GIVING_WAY.find(([area, share]) => held[area]! > Math.max(1, share * sectorCount))?.[0];
}

import { DAY, HOUR, isoTime } from "../../base/time.js";
import { AREA, TIER_SHARE } from "../../storage/areas.js";
import { type SectorAllocator, SPARE_SECTORS } from "../../storage/sector-allocator.js";
import type { Epochs } from "./epochs.js";
import { PERIODS, type TierName } from "./periods.js";
import type { Tier } from "./tier.js";

export interface TierStatus {
  /** Of the flash. */
  readonly bytes: number;
  /** The time of the oldest value, in ISO 8601. Null if there is none, or it has no time. */
  readonly oldest: string | null;
  /** How many days back the tier will reach when the store is full, at the present rate. Null until that shows. */
  readonly reachDays: number | null;
}

export type HistoryStatus = Readonly<Record<TierName, TierStatus>>;

/** The rate is taken from so many of the newest sectors, so that it follows a change of the list. */
const RECENT_SECTORS = 32;
/** The readings' reach is given for the time when the month-ends of ten years have taken their room. */
const HORIZON_DAYS = 3653;

export function historyStatus(
  tiers: Readonly<Record<TierName, Tier>>,
  allocator: SectorAllocator,
  epochs: Epochs,
): HistoryStatus {
  const { sectorSize, sectorCount } = allocator.flash;
  const rates = {
    readings: bytesPerDay(tiers.readings, 0, allocator, epochs),
    daily: bytesPerDay(tiers.daily, PERIODS.day.length, allocator, epochs),
    monthly: bytesPerDay(tiers.monthly, PERIODS.month.length, allocator, epochs),
  };
  const inUse = allocator.count(AREA.readings) + allocator.count(AREA.daily) + allocator.count(AREA.monthly);
  const room = inUse + allocator.count(AREA.free) - SPARE_SECTORS;
  const sectorsBy = (rate: number, share: number): number =>
    Math.min(Math.floor(share * sectorCount), (rate * HORIZON_DAYS) / sectorSize);
  const rest = room - sectorsBy(rates.monthly, TIER_SHARE.monthly);
  // This follows the order of eviction in areaToShrink.
  const spared = Math.max(rest - TIER_SHARE.readings * sectorCount, TIER_SHARE.crowdedDaily * sectorCount);
  const daily = Math.min(Math.floor(TIER_SHARE.daily * sectorCount), spared);
  const status = (name: TierName, sectors: number, step: number): TierStatus => {
    const oldest = tiers[name].after(0)?.utc;
    // The newest sector may have only just been begun, and the oldest round be incomplete.
    const days = Math.max(0, ((sectors - 1) * sectorSize) / rates[name] - step / DAY);
    return {
      bytes: tiers[name].bytes,
      oldest: oldest === undefined ? null : isoTime(oldest),
      reachDays: rates[name] ? Math.floor(days * 10) / 10 : null,
    };
  };
  return {
    readings: status("readings", rest - Math.min(daily, sectorsBy(rates.daily, TIER_SHARE.daily)), 0),
    daily: status("daily", daily, PERIODS.day.length),
    monthly: status("monthly", Math.floor(TIER_SHARE.monthly * sectorCount), PERIODS.month.length),
  };
}

/** 0 if it cannot be told yet. A tier that is written in rounds, one per `step`, has one more round than steps. */
function bytesPerDay(tier: Tier, step: number, allocator: SectorAllocator, epochs: Epochs): number {
  const { sectorSize } = allocator.flash;
  const sectors = allocator.sectorsOf(tier.area);
  // Where an older sample has no time, or one from before a jump of the clock, a newer one may do.
  for (let back = RECENT_SECTORS; back >= 1; back >>= 2) {
    const first = Math.max(0, sectors.length - back);
    const sample = tier.after(allocator.sequenceOf(sectors[first] ?? 0) * sectorSize);
    const age = sample && epochs.ageOf(sample);
    if (age === undefined || age < (step ? 0 : HOUR)) continue;
    const span = step ? (Math.round(age / step) + 1) * step : age;
    return ((tier.bytes - first * sectorSize) * DAY) / span;
  }
  return 0;
}

import { frozen } from "../../base/frozen.js";
import { DAY, HOUR, MINUTE } from "../../base/time.js";
import type { TimeZone } from "../time/zone.js";

export const TIER_NAMES = frozen(["readings", "daily", "monthly"]);
export type TierName = (typeof TIER_NAMES)[number];

/** Per source and period in a coarse tier. A counter that keeps falling must not evict the years before. */
export const MAX_COPIES = 8;

/** A reading so near to a boundary stands for it in a report's total. */
export const BOUNDARY_TOLERANCE = 3 * HOUR;

/** The hours, days or months of the user's calendar, by running numbers. */
export interface Period {
  /** The tier that has a sample at each boundary. */
  readonly tier: TierName;
  /** The usual one. */
  readonly length: number;
  /** How far from a boundary a reading may be and still stand for it. */
  readonly tolerance: number;
  index(zone: TimeZone, utc: number): number;
  start(zone: TimeZone, index: number): number;
}

export const PERIODS = frozen({
  hour: {
    tier: "readings",
    length: HOUR,
    tolerance: 30 * MINUTE,
    // Some zones are off UTC by a half or a quarter of an hour.
    index: (zone, utc) => Math.floor((utc + (zone.offsetAt(utc) % HOUR)) / HOUR),
    start: (zone, index) => index * HOUR - (zone.offsetAt(index * HOUR) % HOUR),
  },
  day: {
    tier: "daily",
    length: DAY,
    tolerance: 3 * HOUR,
    index: (zone, utc) => zone.dayOf(utc),
    start: (zone, index) => zone.dayStart(index),
  },
  month: {
    tier: "monthly",
    length: (365.25 / 12) * DAY,
    tolerance: DAY,
    index: (zone, utc) => zone.monthOf(utc),
    start: (zone, index) => zone.monthStart(index),
  },
} satisfies Record<string, Period>);

// Sites made from a seed, with the patterns of ids that installers meet.
import type { Clock } from "../modules/platform/clock.js";
import { bcd, fromInteger } from "./coding.js";
import { simulatedPlMaster } from "./devices/plmaster.js";
import { GenericMeter, type GenericOptions, type MeterKind } from "./generic-meter.js";
import type { SimulatedMeter } from "./meter.js";
import { Random } from "./random.js";

/**
 * - batches: three runs of serial numbers
 * - new: the same, but fresh from the factory, so that the telegrams of a run differ in nothing but the id
 * - random: unrelated ids
 * - hex: unrelated ids with the digits A to E as well
 * - plmaster: blocks of 60 sensors
 */
export const LAYOUTS = ["batches", "new", "random", "hex", "plmaster"] as const;
export type Layout = (typeof LAYOUTS)[number];

export interface SiteOptions {
  readonly layout: Layout;
  readonly count: number;
  readonly seed?: number;
  /** 2400 by default. */
  readonly baud?: number;
  /** Gives the meters the primary addresses from 1 on. Otherwise all have 0. */
  readonly numbered?: boolean;
  /** In bytes, for all but the PLMaster's sensors. By default the telegrams have 43 to 73. */
  readonly telegramLength?: number | undefined;
}

type CreateMeter = (options: GenericOptions) => GenericMeter;

const BATCH_KINDS: readonly MeterKind[] = ["water", "heat", "electricity"];
const ALL_KINDS: readonly MeterKind[] = [...BATCH_KINDS, "gas"];
const SENSORS = 60;

export function siteMeters(clock: Clock, options: SiteOptions): SimulatedMeter[] {
  const { layout, count, seed = 1, baud = 2400, numbered, telegramLength } = options;
  const random = new Random(seed);
  const create: CreateMeter = (meter) => new GenericMeter(clock, { ...meter, telegramLength });
  const meters = {
    batches: () => batches(create, random, count, false),
    new: () => batches(create, random, count, true),
    random: () => unrelated(create, random, count, 9),
    hex: () => unrelated(create, random, count, 0xe),
    plmaster: () => blocks(clock, random, count),
  }[layout]();
  for (const [index, meter] of meters.entries()) {
    meter.baud = baud;
    meter.primary = numbered ? index + 1 : 0;
    meter.accessNumber = layout === "new" ? 0 : random.integer(0, 255);
  }
  return meters;
}

function batches(create: CreateMeter, random: Random, count: number, unused: boolean): SimulatedMeter[] {
  return BATCH_KINDS.flatMap((kind, batch) => {
    const first = random.integer(0, 99_999_000);
    const length = Math.ceil((count - batch) / BATCH_KINDS.length);
    // Sensors that flicker would tell the telegrams apart, and a water meter has none.
    const make = unused ? ({ kind: "water", version: batch + 1, start: 0, rate: 0 } as const) : { kind };
    return Array.from({ length }, (_, index) => create({ ...make, id: asDigits(first + index) }));
  });
}

function unrelated(create: CreateMeter, random: Random, count: number, highestDigit: number): SimulatedMeter[] {
  const ids = new Set<number>();
  while (ids.size < count) {
    ids.add(Array.from({ length: 8 }, () => random.integer(0, highestDigit)).reduce((id, digit) => id * 16 + digit));
  }
  return [...ids].map((id) => create({ id, kind: random.pick(ALL_KINDS) }));
}

function blocks(clock: Clock, random: Random, count: number): SimulatedMeter[] {
  const meters: SimulatedMeter[] = [];
  for (let stem = random.integer(0, 990_000); meters.length < count; stem += random.integer(1, 1000)) {
    const sensors = Math.min(SENSORS, count - meters.length);
    meters.push(...simulatedPlMaster(clock, { stem: asDigits(stem), sensors }));
  }
  return meters;
}

/** 1234 becomes 0x1234. */
function asDigits(serialNumber: number): number {
  return fromInteger(bcd(serialNumber, 4));
}

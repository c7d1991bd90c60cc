// The monthly information of § 6a (2) Heizkostenverordnung. Nothing on the device imports this.

import { Decimal } from "../base/decimal.js";
import type { Basis } from "./basis.js";
import { type BilledMeter, type BilledRow, UNKNOWN_MEDIUM } from "./main-counters.js";
import { addUp, flatSums, inKwh, quotient, type Sum, weakest } from "./sums.js";

export const USES = ["heating", "hotWater"] as const;
export type Use = (typeof USES)[number];

export interface Energy {
  readonly kwh: Decimal | null;
  readonly basis: Basis;
  /** What was converted for it, if anything. */
  readonly megajoules: Decimal | null;
  readonly cubicMetres: Decimal | null;
}

export interface Comparison {
  readonly use: Use;
  readonly month: Energy;
  readonly monthBefore: Energy;
  readonly yearBefore: Energy;
  /** Of the building's flats that have this use and no gap in it. */
  readonly average: Pick<Energy, "kwh" | "basis"> & { readonly flats: number };
}

export interface FlatInformation {
  readonly building: string;
  readonly flat: string;
  readonly comparisons: readonly Comparison[];
  /** Their units cannot be converted to kWh without the radiators' rating factors. */
  readonly hasAllocators: boolean;
}

/** The rows of three reports. */
export type Months = Readonly<Record<"month" | "monthBefore" | "yearBefore", readonly BilledRow[]>>;

/** In °C. */
export const USUAL_HOT_WATER_TEMPERATURE = 60;

const MEDIA: Readonly<Record<Use, readonly string[]>> = {
  heating: ["heat", "heat_cost_allocator"],
  hotWater: ["warm_water"],
};

/** § 9 (2) Heizkostenverordnung: Q = 2.5 kWh/(m³·K) × V × (t − 10 °C). The temperature is in whole °C. */
export function kwhPerCubicMetre(temperature: number): Decimal {
  return new Decimal(25n * BigInt(temperature - 10), -1);
}

/** For each flat that has a meter for heating or hot water. */
export function consumptionInformation(
  meters: readonly BilledMeter[],
  months: Months,
  hotWaterTemperature = USUAL_HOT_WATER_TEMPERATURE,
): FlatInformation[] {
  const flats = flatSums(meters, months.month);
  const [monthBefore, yearBefore] = [flatSums(meters, months.monthBefore), flatSums(meters, months.yearBefore)];
  const factor = kwhPerCubicMetre(hotWaterTemperature);
  const energies = flats.map(({ sums }) => ({
    heating: energyOf(sums, "heating", factor),
    hotWater: energyOf(sums, "hotWater", factor),
  }));
  return flats.flatMap(({ building, flat, sums }, index) => {
    const neighbours = energies.filter((_, other) => flats[other]!.building === building);
    const comparisons = USES.filter((use) => sums.some((sum) => mayBeFor(sum, use))).map((use) => ({
      use,
      month: energies[index]![use],
      monthBefore: energyOf(monthBefore[index]!.sums, use, factor),
      yearBefore: energyOf(yearBefore[index]!.sums, use, factor),
      average: averageOf(neighbours.map((energy) => energy[use])),
    }));
    const hasAllocators = sums.some(({ medium }) => medium === "heat_cost_allocator");
    return comparisons.length ? [{ building, flat, comparisons, hasAllocators }] : [];
  });
}

/** A meter that has never answered may be for anything. */
function mayBeFor({ medium, total }: Sum, use: Use): boolean {
  return MEDIA[use].includes(medium) || (medium === UNKNOWN_MEDIUM && !total);
}

function energyOf(sums: readonly Sum[], use: Use, factor: Decimal): Energy {
  const parts = sums.filter((sum) => mayBeFor(sum, use)).map(inKwh);
  const inUnit = (unit: string): (Decimal | null)[] =>
    parts.filter((part) => part.unit === unit).map(({ total }) => total);
  const [energies, volumes] = [inUnit("kWh"), inUnit("m³")];
  const cubicMetres = addUp(volumes);
  const kwh = addUp([...energies, cubicMetres?.times(factor) ?? null]);
  const isWhole = kwh && energies.length + volumes.length === parts.length;
  const megajoules = addUp(parts.map((part) => part.megajoules));
  return { kwh, basis: isWhole ? weakest(parts) : "partial", megajoules, cubicMetres };
}

function averageOf(energies: readonly Energy[]): Comparison["average"] {
  const whole = energies.filter(({ basis }) => basis !== "partial");
  const sum = addUp(whole.map(({ kwh }) => kwh));
  if (!sum) return { kwh: null, basis: "partial", flats: 0 };
  return { kwh: quotient(sum, new Decimal(BigInt(whole.length)), 1), basis: weakest(whole), flats: whole.length };
}

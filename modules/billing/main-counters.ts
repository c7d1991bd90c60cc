// Which rows of a report are a meter's consumption. Nothing on the device imports this.

import type { Decimal } from "../base/decimal.js";
import { groupBy } from "../base/group-by.js";
import type { Basis } from "./basis.js";

/** What the sums need of a report's row. */
export interface BilledRow {
  readonly meter: number | null;
  readonly id: string | null;
  readonly medium: string | null;
  readonly key: string | null;
  readonly quantity: string | null;
  readonly unit: string | null;
  readonly total: Decimal | null;
  readonly basis: Basis;
  readonly notes: readonly string[];
}

/** What they need of a listed meter, as `GET /api/meters` gives it. */
export interface BilledMeter {
  readonly number: number;
  readonly building: string;
  readonly flat: string;
  readonly mainMeter: number | null;
  readonly records?: readonly CounterRecord[] | undefined;
}

interface CounterRecord {
  readonly key: string;
  readonly qualifiers?: readonly string[] | undefined;
  readonly medium?: string | undefined;
}

export interface Amount {
  readonly medium: string;
  /** Null if there is no total, or the meter counts without a unit. */
  readonly unit: string | null;
  readonly total: Decimal | null;
  /** `partial` means that something is missing. */
  readonly basis: Basis;
}

export const UNKNOWN_MEDIUM = "unknown";

/** Device types that differ only in where the meter sits or in the temperature that it stands. */
const SAME_MEDIUM = new Map([
  ["heat_inlet", "heat"],
  ["heat_cooling", "heat"],
  ["cooling_inlet", "cooling"],
  ["hot_water", "warm_water"],
  ["cold_water", "water"],
]);
const ENERGY_MEDIA = ["heat", "cooling", "electricity"];
const BILLED_MEDIA = [...ENERGY_MEDIA, "water", "warm_water", "gas", "oil", "heat_cost_allocator", UNKNOWN_MEDIUM];
/** Export, and counters that repeat a part of the total. */
const NOT_CONSUMPTION = ["backward", "partial", "net", "l1", "l2", "l3"];

/** One amount for each medium or pulse input of each physical meter that was in this place of the list. */
export function amountsOf(meter: BilledMeter, rows: readonly BilledRow[]): Amount[] {
  const own = rows.filter((row) => row.meter === meter.number);
  if (!own.length) return [gap(UNKNOWN_MEDIUM)];
  return groupBy(own, (row) => row.id).flatMap((physical) => {
    const medium = mediumOf(physical[0]!.medium);
    const counters = physical.flatMap((row) => counterOf(row, meter.records) ?? []);
    const amounts = groupBy(counters, (counter) => counter.medium + counter.input).flatMap(mainCounters);
    return amounts.length || !BILLED_MEDIA.includes(medium) ? amounts : [gap(medium)];
  });
}

interface Counter {
  readonly row: BilledRow;
  readonly medium: string;
  /** Of a pulse counter, or empty. */
  readonly input: string;
  readonly isTariff: boolean;
  /** Of its quantity. The lowest is the one that is billed. */
  readonly rank: number;
}

function counterOf(row: BilledRow, records: readonly CounterRecord[] = []): Counter | undefined {
  const key = row.key ?? "";
  const record = records.find((each) => each.key === key);
  const qualifiers = record ? (record.qualifiers ?? []) : qualifiersFromKey(key, row.medium);
  const medium = qualifiers.includes("cooling") ? "cooling" : mediumOf(record?.medium ?? row.medium);
  // The volume of a heat meter is the water that carried the heat.
  const quantities = ENERGY_MEDIA.includes(medium) ? ["energy"] : ["volume", "energy", "mass", "hca_units"];
  const rank = quantities.indexOf(row.quantity ?? "");
  if (rank < 0 || qualifiers.some((qualifier) => NOT_CONSUMPTION.includes(qualifier))) return undefined;
  const input = qualifiers.find((qualifier) => qualifier.startsWith("channel_")) ?? "";
  return { row, medium, input, isTariff: key.includes("_tariff_") && !qualifiers.includes("cooling"), rank };
}

/** For a counter that the present meter does not send. What a subunit counts is up to the maker, so it is left out. */
function qualifiersFromKey(key: string, medium: string | null): string[] {
  if (key.includes("_backward")) return [medium === "heat_cooling" ? "cooling" : "backward"];
  return key.includes("_subunit_") ? ["partial"] : [];
}

/** The total, or where only the tariffs are logged, all of those. */
function mainCounters(counters: readonly Counter[]): Amount[] {
  const rank = Math.min(...counters.map((counter) => counter.rank));
  const best = counters.filter((counter) => counter.rank === rank);
  const first = best.find((counter) => !counter.isTariff);
  // A counter whose unit was changed has a row for each unit.
  const chosen = first ? best.filter(({ row }) => row.key === first.row.key) : best;
  return chosen.map(({ medium, row: { unit, total, basis, notes } }) => ({
    medium,
    unit,
    total,
    basis: total === null || notes.includes("reset") ? "partial" : basis,
  }));
}

function mediumOf(medium: string | null): string {
  return SAME_MEDIUM.get(medium ?? "") ?? medium ?? UNKNOWN_MEDIUM;
}

export function gap(medium: string): Amount {
  return { medium, unit: null, total: null, basis: "partial" };
}

import { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { isRisingTotal } from "../totals.js";
import { labels } from "./exposition.js";

/** Each family of readings, in the order in which they are served. The common ones come first. */
export const FAMILIES: readonly string[] = frozen([
  "volume_cubic_meters_total",
  "energy_joules_total",
  "power_watts",
  "flow_cubic_meters_per_second",
  "temperature_celsius",
  "temperature_difference_celsius",
  "voltage_volts",
  "current_amperes",
  "frequency_hertz",
  "pressure_pascals",
  "humidity_ratio",
  "mass_grams_total",
  "mass_flow_grams_per_second",
  "reactive_power_vars",
  "apparent_power_voltamperes",
  "reactive_energy_varseconds_total",
  "apparent_energy_voltampereseconds_total",
  "running_seconds_total",
  "duration_seconds",
  "stored_volume_cubic_meters",
  "stored_energy_joules",
  "stored_mass_grams",
  "units_total",
  "value",
]);

/** By unit: the family of a counter, that of any other value, and the factor and divisor that give the base unit. */
type Conversion = readonly [counter: string | null, gauge: string | null, factor: string, divisor?: number];

// biome-ignore format: a table
const CONVERSIONS: Readonly<Record<string, Conversion>> = frozen({
  "kWh": ["energy_joules_total", "stored_energy_joules", "3.6e6"],
  "MJ": ["energy_joules_total", "stored_energy_joules", "1e6"],
  "m³": ["volume_cubic_meters_total", "stored_volume_cubic_meters", "1"],
  "kg": ["mass_grams_total", "stored_mass_grams", "1e3"],
  "kvarh": ["reactive_energy_varseconds_total", null, "3.6e6"],
  "kVAh": ["apparent_energy_voltampereseconds_total", null, "3.6e6"],
  "s": ["running_seconds_total", "duration_seconds", "1"],
  "W": [null, "power_watts", "1"],
  "var": [null, "reactive_power_vars", "1"],
  "VA": [null, "apparent_power_voltamperes", "1"],
  "m³/h": [null, "flow_cubic_meters_per_second", "1", 3600],
  "kg/h": [null, "mass_flow_grams_per_second", "1e3", 3600],
  "°C": [null, "temperature_celsius", "1"],
  "K": [null, "temperature_difference_celsius", "1"],
  "bar": [null, "pressure_pascals", "1e5"],
  "V": [null, "voltage_volts", "1"],
  "A": [null, "current_amperes", "1"],
  "Hz": [null, "frequency_hertz", "1"],
});

export interface Sample {
  /** An index into FAMILIES. */
  readonly family: number;
  /** What tells it from the meter's other samples of the family. */
  readonly labels: string;
  readonly value: number;
}

/** Undefined for a record without a number. What has no base unit keeps its own, as a label. */
export function sampleOf(record: DataRecord): Sample | undefined {
  const { key, quantity, unit, value } = record;
  if (!(value instanceof Decimal)) return undefined;
  // Prometheus takes every fall of a counter for a restart from zero.
  const counter = isRisingTotal(record);
  const [total, gauge, factor, divisor = 1] = conversionOf(quantity, unit) ?? [null, null, "1"];
  const name = counter ? total : gauge;
  if (!name) {
    const family = FAMILIES.indexOf(counter ? "units_total" : "value");
    return { family, labels: labels({ key, unit }), value: value.toNumber() };
  }
  const scaled = factor === "1" ? value : value.times(Decimal.parse(factor)!);
  return { family: FAMILIES.indexOf(name), labels: `key="${key}"`, value: scaled.toNumber() / divisor };
}

function conversionOf(quantity: string, unit: string | null): Conversion | undefined {
  if (quantity === "relative_humidity" && unit === "%") return [null, "humidity_ratio", "0.01"];
  return unit !== null && Object.hasOwn(CONVERSIONS, unit) ? CONVERSIONS[unit] : undefined;
}

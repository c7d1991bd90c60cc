import { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { isRisingTotal } from "../totals.js";
import { label } from "./exposition.js";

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
  "value_stale",
]);

const STALE = FAMILIES.indexOf("value_stale");

/** By unit: the family of a counter, that of any other value, and what gives the base unit: digits × 10^exponent / divisor. */
type Conversion = readonly [
  counter: string | null,
  gauge: string | null,
  digits: number,
  exponent: number,
  divisor?: number,
];

// biome-ignore format: a table
const CONVERSIONS: Readonly<Record<string, Conversion>> = frozen({
  "kWh": ["energy_joules_total", "stored_energy_joules", 36, 5],
  "MJ": ["energy_joules_total", "stored_energy_joules", 1, 6],
  "m³": ["volume_cubic_meters_total", "stored_volume_cubic_meters", 1, 0],
  "kg": ["mass_grams_total", "stored_mass_grams", 1, 3],
  "kvarh": ["reactive_energy_varseconds_total", null, 36, 5],
  "kVAh": ["apparent_energy_voltampereseconds_total", null, 36, 5],
  "s": ["running_seconds_total", "duration_seconds", 1, 0],
  "W": [null, "power_watts", 1, 0],
  "var": [null, "reactive_power_vars", 1, 0],
  "VA": [null, "apparent_power_voltamperes", 1, 0],
  "m³/h": [null, "flow_cubic_meters_per_second", 1, 0, 3600],
  "kg/h": [null, "mass_flow_grams_per_second", 1, 3, 3600],
  "°C": [null, "temperature_celsius", 1, 0],
  "K": [null, "temperature_difference_celsius", 1, 0],
  "bar": [null, "pressure_pascals", 1, 5],
  "V": [null, "voltage_volts", 1, 0],
  "A": [null, "current_amperes", 1, 0],
  "Hz": [null, "frequency_hertz", 1, 0],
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
  const conversion = conversionOf(quantity, unit);
  const name = conversion?.[counter ? 0 : 1];
  if (!name) {
    const family = FAMILIES.indexOf(counter ? "units_total" : "value");
    return { family, labels: `key="${key}"${label("unit", unit)}`, value: value.toNumber() };
  }
  // Scaled as a decimal, so that it is rounded only once.
  const scaled = Number(`${value.coefficient * BigInt(conversion[2])}e${value.exponent + conversion[3]}`);
  return { family: FAMILIES.indexOf(name), labels: `key="${key}"`, value: scaled / (conversion[4] ?? 1) };
}

export function staleSample(key: string): Sample {
  return { family: STALE, labels: `key="${key}"`, value: 1 };
}

export function helpOf(family: number): string {
  return family === STALE
    ? "A value that the latest readout lacks. It is from an earlier one."
    : "From the meter's latest readout.";
}

function conversionOf(quantity: string, unit: string | null): Conversion | undefined {
  if (quantity === "relative_humidity" && unit === "%") return [null, "humidity_ratio", 1, -2];
  return unit !== null && Object.hasOwn(CONVERSIONS, unit) ? CONVERSIONS[unit] : undefined;
}

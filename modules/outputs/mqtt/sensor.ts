// The rules are those of developers.home-assistant.io/docs/core/entity/sensor.
import { frozen } from "../../base/frozen.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { isPresent, isRisingTotal } from "../totals.js";

/**
 * Home Assistant rejects an entity whose unit does not fit its class, so the unit chooses the class. It also rejects
 * a class that it does not know yet, so there are only those of 2024.11, which brought device discovery.
 */
const CLASS_BY_UNIT: Readonly<Record<string, string>> = frozen({
  kWh: "energy",
  MJ: "energy",
  "m³": "volume",
  kg: "weight",
  W: "power",
  var: "reactive_power",
  VA: "apparent_power",
  "m³/h": "volume_flow_rate",
  "°C": "temperature",
  bar: "pressure",
  V: "voltage",
  A: "current",
  Hz: "frequency",
  dBm: "signal_strength",
  s: "duration",
});

const WATER_MEDIA = frozen([
  "water",
  "warm_water",
  "hot_water",
  "cold_water",
  "dual_water",
  "irrigation_water",
  "water_logger",
]);
const GAS_MEDIA = frozen(["gas", "gas_logger", "gas_converter"]);
/** These classes must not have the state class "measurement". */
const AMOUNTS = frozen(["energy", "volume", "water", "gas"]);

/** Only these classes may have a total's state class. */
const TOTAL_CLASSES = frozen(["energy", "volume", "weight", "duration"]);

/** In discovery's abbreviations. */
export interface SensorKind {
  readonly unit_of_meas?: string;
  readonly dev_cla?: string;
  readonly stat_cla?: string;
}

export function sensorKind(record: DataRecord, medium: string | null): SensorKind {
  // A unit or a class makes Home Assistant demand a number.
  if (typeof record.value === "string") return {};
  const deviceClass = deviceClassOf(record, record.medium ?? medium);
  return { unit_of_meas: record.unit ?? undefined, dev_cla: deviceClass, stat_cla: stateClassOf(record, deviceClass) };
}

function deviceClassOf({ quantity, unit, counter }: DataRecord, medium: string | null): string | undefined {
  if (quantity === "power_factor" && unit === null && !counter) return quantity;
  // As "temperature", a difference of 5 K would be shown as -268.15 °C.
  if (unit === null || quantity === "temperature_difference") return undefined;
  if (quantity === "relative_humidity" && unit === "%") return "humidity";
  const byUnit = Object.hasOwn(CLASS_BY_UNIT, unit) ? CLASS_BY_UNIT[unit] : undefined;
  // The user can make a counter of anything.
  if (counter && !includes(TOTAL_CLASSES, byUnit)) return undefined;
  if (byUnit !== "volume") return byUnit;
  if (includes(WATER_MEDIA, medium)) return "water";
  return includes(GAS_MEDIA, medium) ? "gas" : byUnit;
}

/** Only the present counts. A due-date value or a maximum with a state class would pass for consumption. */
function stateClassOf(record: DataRecord, deviceClass: string | undefined): string | undefined {
  if (!isPresent(record)) return undefined;
  if (record.counter) return canOnlyWrap(record) ? "total_increasing" : "total";
  return (record.unit !== null || record.headline || deviceClass) && !includes(AMOUNTS, deviceClass)
    ? "measurement"
    : undefined;
}

/**
 * "total_increasing" takes a fall of over 10 % for a new start from zero, which is right for a counter that wraps.
 * For a balance, which really falls, it would book the whole value as consumption.
 */
function canOnlyWrap(record: DataRecord): boolean {
  return record.rollover !== undefined && isRisingTotal(record);
}

function includes(names: readonly string[], name: string | null | undefined): boolean {
  return names.includes(name ?? "");
}

import { frozen } from "../../base/frozen.js";
import { INSTANTANEOUS } from "./cursor.js";
import type { DataRecord } from "./record.js";
import { words } from "./words.js";

/** Codes that do not read well with spaces for their underscores. */
const WORDING = frozen<Readonly<Record<string, string>>>({
  date_time: "date and time",
  hca_units: "heat cost allocator units",
  custom: "custom value",
  any: "any value",
  dimensionless: "dimensionless value",
  battery_remaining: "remaining battery life",
  heat_cooling: "heat and cooling",
  manufacturer_specific: "manufacturer-specific value",
  phase_angle_voltage: "phase angle between voltages",
  phase_angle_current: "phase angle between voltage and current",
  temperature_limit: "cold/warm temperature limit",
  non_metric: "non-metric value",
  obis_code: "OBIS code",
  base_conditions: "at base conditions",
  code: "manufacturer's variant",
  error: "during error",
  l1: "L1",
  l2: "L2",
  l3: "L3",
  l1_l2: "L1–L2",
  l2_l3: "L2–L3",
  l3_l1: "L3–L1",
});

const Quantity = words("date", "date_time", "time_point", "unknown", "custom");
const NO_QUALIFIERS = frozen<readonly string[]>([]);
/** These end the phrase that "first" or "last" begins. */
const EDGES = frozen<readonly string[]>(["begin", "end"]);

/** A name in English, such as "Energy, tariff 2, due date". */
export function nameOf(record: DataRecord): string {
  const { quantity, of, storage, qualifiers = NO_QUALIFIERS } = record;
  const role = record.function === INSTANTANEOUS ? undefined : record.function;
  const isDate = quantity === Quantity.date || quantity === Quantity.date_time;
  const isNext = isDate && !role && storage > 0 && qualifiers.includes("future");
  // Storage 1 holds the values of the last due date, and its date is that day.
  const isDueDate = isNext || (isDate && !role && storage === 1);
  const isTimeOf = quantity === Quantity.time_point && of !== Quantity.date && of !== Quantity.date_time;
  const isTimeOfRole = role !== undefined && (isDate || (isTimeOf && role !== "error"));

  let name = subjectOf(record);
  if (isDueDate) name = isNext ? "next due date" : "due date";
  else if (isTimeOf) name = `time of ${isTimeOfRole ? `${role} ` : ""}${name}`;
  else if (isTimeOfRole) name += ` of ${role}`;
  else if (of && quantity !== Quantity.time_point) name = `${wording(quantity)} of ${name}`;
  for (let index = 0; index < qualifiers.length; index++) {
    const qualifier = qualifiers[index]!;
    if (!isNext || qualifier !== "future") name += `${EDGES.includes(qualifier) ? "" : ","} ${wording(qualifier)}`;
  }
  if (role && !isTimeOfRole) name += `, ${wording(role)}`;
  if (record.tariff) name += `, tariff ${record.tariff}`;
  if (record.subunit) name += `, subunit ${record.subunit}`;
  if (storage > 1) name += `, storage ${storage}`;
  else if (storage && !isDueDate) name += ", due date";
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function subjectOf({ quantity, of, unitText }: DataRecord): string {
  const subject = of ?? quantity;
  if (subject === Quantity.unknown) return "unknown value";
  return subject === Quantity.custom && unitText ? `${wording(subject)} "${unitText}"` : wording(subject);
}

/** A code in words. */
export function wording(code: string): string {
  if (Object.hasOwn(WORDING, code)) return WORDING[code]!;
  if (!code.includes("_")) return code;
  if (code.startsWith("code_")) return `code ${code.slice(5).toUpperCase()}`;
  const text = code.replaceAll("_", " ");
  return code.startsWith("vif") ? text.toUpperCase() : text;
}

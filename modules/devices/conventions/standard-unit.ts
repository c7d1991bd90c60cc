import { frozen } from "../../base/frozen.js";
import type { DataRecord } from "../../mbus/records/record.js";

const ACTIVE_UNITS = frozen<Readonly<Record<string, string>>>({ kvarh: "kWh", kVAh: "kWh", var: "W", VA: "W" });

/** The unit that a record has without its maker's convention. A unit that the user has changed is given as it is. */
export function standardUnit({ key, unit, redefined, original }: DataRecord): string | null {
  if (!redefined || unit === null || (original && original.unit !== unit)) return unit;
  if (isManufacturerSpecific(key)) return null;
  return key.startsWith("energy") || key.startsWith("power") ? (ACTIVE_UNITS[unit] ?? unit) : unit;
}

/** The standard gives such a record no unit and no scale. */
export function isManufacturerSpecific(key: string): boolean {
  return key.startsWith("manufacturer_specific");
}

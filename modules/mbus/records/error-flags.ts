import { Decimal } from "../../base/decimal.js";
import type { Reading } from "./reading.js";
import type { DataRecord } from "./record.js";
import { isStored } from "./redefined.js";

/** The names of the bits that are set in a value. `names` are by bit number, and a bit without one is `bit_N`. */
export function flagNames(value: DataRecord["value"], names: readonly string[] = []): string[] {
  const flags: string[] = [];
  let rest = (value instanceof Decimal && value.coefficientAt(0)) || 0n;
  for (let bit = 0; rest > 0n; bit++, rest /= 2n) if (rest % 2n === 1n) flags.push(names[bit] || `bit_${bit}`);
  return flags;
}

/** What a reading's present records of error flags report. It builds every record, so ask once for each readout. */
export function errorFlags(reading: Reading): string[] {
  const flags: string[] = [];
  for (const record of reading.records()) {
    if (record.quantity === "error_flags" && !isStored(record))
      flags.push(...(record.flags ?? flagNames(record.value)));
  }
  return [...new Set(flags)];
}

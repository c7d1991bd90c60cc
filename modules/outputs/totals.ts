import { Decimal } from "../base/decimal.js";
import type { DataRecord } from "../mbus/records/reading.js";

/** Neither a stored value, such as that of a due date, nor an extreme. */
export function isPresent(record: DataRecord): boolean {
  return record.storage === 0 && record.function === "instantaneous";
}

/** A total that falls only when it wraps, unlike a balance of two directions or a count below zero. */
export function isRisingTotal(record: DataRecord): boolean {
  const { counter, qualifiers, value } = record;
  const negative = value instanceof Decimal && value.coefficient < 0n;
  return counter && isPresent(record) && !negative && !qualifiers?.includes("net");
}

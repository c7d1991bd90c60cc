import { Decimal } from "../base/decimal.js";
import type { DataRecord } from "../mbus/records/reading.js";
import { isStored } from "../mbus/records/redefined.js";

/** Neither a stored value, such as that of a due date, nor an extreme. A headline may be a value during an error. */
export function isPresent(record: DataRecord): boolean {
  return !isStored(record) && (record.function === "instantaneous" || record.headline);
}

/** A total that falls only when it wraps, unlike a balance of two directions or a count below zero. */
export function isRisingTotal(record: DataRecord): boolean {
  const { counter, qualifiers, value } = record;
  const negative = value instanceof Decimal && value.coefficient < 0n;
  return counter && isPresent(record) && !negative && !qualifiers?.includes("net");
}

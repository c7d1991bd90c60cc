import { Decimal } from "../../base/decimal.js";
import { CompactProfile, fullDate } from "./compact-profile.js";
import { presentKey } from "./keys.js";
import type { Reading } from "./reading.js";
import type { DataRecord } from "./record.js";
import { isStored } from "./redefined.js";

/** A counter's value on a day of the past. */
export interface StoredValue {
  /** The key of the counter's present value. */
  readonly key: string;
  /** The meter's local time: `2024-12-31` or `2024-12-31T23:59`. */
  readonly date: string;
  readonly value: Decimal;
  readonly unit: string | null;
}

/**
 * The stored counters that have a value and a date, in wire order: records whose storage number has a date, and the
 * points of compact profiles. It holds one record and the dates at a time.
 * With `today`, a due date without a year is taken as its last occurrence up to that day.
 */
export function* storedValues(reading: Reading, today?: string): Generator<StoredValue, void> {
  const dates = storageDates(reading, today);
  for (const record of reading.records()) {
    const { series, value, unit } = record;
    if (series instanceof CompactProfile && series.counter) {
      const key = presentKey(series.key);
      for (const { date, value } of series) if (date && value) yield { key, date, value, unit };
    } else if (record.counter && isStored(record) && value instanceof Decimal) {
      const date = dates.get(dateKey(record)) ?? dates.get(dateKey({ storage: record.storage, subunit: 0 }));
      if (date) yield { key: presentKey(record.key), date, value, unit };
    }
  }
}

/** A date with a qualifier, a function or a tariff is that of something else, such as the next due date or a maximum. */
function storageDates(reading: Reading, today: string | undefined): Map<string, string> {
  const dates = new Map<string, string>();
  for (const record of reading.records()) {
    const { quantity, storage } = record;
    if (!storage || (quantity !== "date" && quantity !== "date_time")) continue;
    const date =
      record.function === "instantaneous" &&
      !record.qualifiers &&
      !record.tariff &&
      fullDate(withYear(record.value, today));
    if (date && !dates.has(dateKey(record))) dates.set(dateKey(record), date);
  }
  return dates;
}

function withYear(date: DataRecord["value"], today: string | undefined): DataRecord["value"] {
  if (!today || typeof date !== "string" || !date.startsWith("--")) return date;
  const year = Number(today.slice(0, 4));
  return (date.slice(2, 7) > today.slice(5) ? year - 1 : year) + date.slice(1);
}

/** A subunit, such as a pulse input, may have dates of its own. */
function dateKey({ storage, subunit }: Pick<DataRecord, "storage" | "subunit">): string {
  return `${storage} ${subunit}`;
}

// A summary as the store holds it: two JSON arrays, since the engine's own parser is far faster than one in JavaScript.
// The layout has what is the same for all meters of a kind, and the values have the rest.

import { Decimal } from "../../base/decimal.js";
import { json } from "../../base/json.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import type { DataRecord, Head } from "../../mbus/records/reading.js";
import { crc16 } from "../../storage/crc.js";
import type { EncodedSummary } from "../../storage/readouts.js";
import { VERSION } from "../../version.js";
import type { MeterEntry } from "../meters/entry.js";
import type { LoggedValues, Summary } from "./summary.js";

/** Coefficient and exponent. The coefficient is text where a double would round it. */
type StoredDecimal = [number | string, number];

type RecordLayout = [
  key: string,
  name: string,
  quantity: string,
  unit: string | null,
  counter: number,
  rollover: StoredDecimal | 0,
  /** The members that few records have. */
  rest?: Partial<DataRecord>,
];

/** The headlines come first among the records. */
type Layout = [head: Head, detailNames: string[] | 0, headlineCount: number, logged: number[], records: RecordLayout[]];

/** A plain number, or else the members that change from one reading to the next. */
type RecordValue =
  StoredDecimal | (Pick<DataRecord, "raw" | "problem" | "flags"> & { value: StoredValue; originalValue?: StoredValue });

type StoredValue = StoredDecimal | string | null;

type Values = [
  configuration: number,
  id: string | null,
  accessNumber: number | null,
  status: number | null,
  flags: string[],
  details: unknown[],
  records: RecordValue[],
  rest?: Partial<Pick<Summary, "stale" | "error">> & Pick<Head, "device">,
];

/** Raise it when the arrays change, or what the decoder makes of a readout. */
const FORMAT = 2;

export function encodeSummary(entry: MeterEntry, { head, headlines, logged, stale, error }: Summary): EncodedSummary {
  const records = [...headlines];
  const keys = records.map(({ key }) => key);
  const loggedIndices = logged.map((record) => {
    const index = keys.indexOf(record.key);
    return index < 0 ? records.push(record) - 1 : index;
  });
  const { id, accessNumber, status, flags, details, device } = head;
  const detailNames = details && Object.keys(details).filter((name) => details[name] !== undefined);
  const secondary = head.secondary?.slice(id!.length) ?? null;
  const shared = { ...head, id: null, secondary, accessNumber: null, status: null, flags: [] };
  delete shared.details;
  delete shared.device;
  const layout: Layout = [shared, detailNames ?? 0, headlines.length, loggedIndices, []];
  const detailValues = detailNames?.map((name) => details![name]) ?? [];
  const values: Values = [configurationOf(entry), id, accessNumber, status, flags, detailValues, records.map(valuesOf)];
  if (device || error || stale.length) values.push({ device, error, stale: stale.length ? stale : undefined });
  // Each row becomes text at once: all of them as objects would take a tenth of the heap.
  const rows = records.map((record) => JSON.stringify(layoutOf(record)));
  const layoutText = `${JSON.stringify(layout).slice(0, -"]]".length)}${rows.join()}]]`;
  return { layout: toUtf8(layoutText), values: toUtf8(JSON.stringify(values)) };
}

/** Undefined if another release stored it, or the entry has since been changed in a way that changes the summary. */
export function decodeSummary(entry: MeterEntry, encoded: EncodedSummary): Summary | undefined {
  // Indexed throughout: destructuring an array costs an iterator.
  const values: Values = JSON.parse(fromUtf8(encoded.values));
  if (values[0] !== configurationOf(entry)) return undefined;
  const layout: Layout = JSON.parse(fromUtf8(encoded.layout));
  const headlineCount = layout[2];
  const records: DataRecord[] = [];
  // From the end, so that each row can be collected as soon as it is a record.
  for (let index = layout[4].length - 1; index >= 0; index--) {
    records[index] = recordOf(layout[4].pop()!, values[6].pop()!, index < headlineCount);
  }
  return {
    head: headOf(layout, values),
    headlines: records.slice(0, headlineCount),
    logged: layout[3].map((index) => records[index]!),
    stale: values[7]?.stale ?? [],
    error: values[7]?.error,
  };
}

/** Like `decodeSummary`, but only one record is in the heap at a time. */
export function decodeLogged<T>(
  entry: MeterEntry,
  encoded: EncodedSummary,
  convert: (record: DataRecord) => T,
): LoggedValues<T> | undefined {
  const values: Values = JSON.parse(fromUtf8(encoded.values));
  if (values[0] !== configurationOf(entry)) return undefined;
  const layout: Layout = JSON.parse(fromUtf8(encoded.layout));
  const logged: T[] = [];
  for (let index = layout[4].length - 1; index >= 0; index--) {
    const row = layout[4].pop()!;
    const value = values[6].pop()!;
    const place = layout[3].indexOf(index);
    if (place >= 0) logged[place] = convert(recordOf(row, value, index < layout[2]));
  }
  return { logged, stale: values[7]?.stale ?? [] };
}

function configurationOf({ key, logged, channels, overrides }: MeterEntry): number {
  return crc16(toUtf8(json([FORMAT, VERSION, key, logged, channels, overrides])));
}

function headOf(layout: Layout, values: Values): Head {
  const head = layout[0];
  head.id = values[1];
  head.secondary &&= head.id + head.secondary;
  head.accessNumber = values[2];
  head.status = values[3];
  head.flags = values[4];
  const names = layout[1];
  if (names) {
    head.details = {};
    for (let index = 0; index < names.length; index++) head.details[names[index]!] = values[5][index];
  }
  if (values[7]?.device) head.device = values[7].device;
  return head;
}

function layoutOf(record: DataRecord): RecordLayout {
  const { key, name, quantity, unit, counter, rollover, of, qualifiers, unitText, label, medium, original } = record;
  const row: RecordLayout = [key, name, quantity, unit, Number(counter), rollover ? storedDecimal(rollover) : 0];
  const rest = {
    function: record.function === "instantaneous" ? undefined : record.function,
    storage: record.storage || undefined,
    tariff: record.tariff || undefined,
    subunit: record.subunit || undefined,
    of,
    qualifiers,
    unitText,
    label,
    medium,
    redefined: record.redefined,
    original: original && { ...original, value: null },
  };
  if (JSON.stringify(rest) !== "{}") row.push(rest);
  return row;
}

function valuesOf({ value, raw, problem, flags, original }: DataRecord): RecordValue {
  const stored = storedValue(value);
  if (Array.isArray(stored) && !problem && !flags && !original) return stored;
  return { value: stored, raw, problem, flags, originalValue: original && storedValue(original.value) };
}

function storedValue(value: DataRecord["value"]): StoredValue {
  return value instanceof Decimal ? storedDecimal(value) : value;
}

function recordOf(row: RecordLayout, stored: RecordValue, headline: boolean): DataRecord {
  const isPlain = Array.isArray(stored);
  const value = isPlain ? stored : stored.value;
  const record: DataRecord = {
    key: row[0],
    name: row[1],
    quantity: row[2],
    value: Array.isArray(value) ? decimalOf(value) : value,
    unit: row[3],
    function: "instantaneous",
    storage: 0,
    tariff: 0,
    subunit: 0,
    headline,
    counter: row[4] === 1,
  };
  if (row[5]) record.rollover = decimalOf(row[5]);
  if (row[6]) Object.assign(record, row[6]);
  if (isPlain) return record;
  const { value: _, originalValue = null, ...rest } = stored;
  if (record.original) record.original.value = Array.isArray(originalValue) ? decimalOf(originalValue) : originalValue;
  return Object.assign(record, rest);
}

function storedDecimal({ coefficient, exponent }: Decimal): StoredDecimal {
  const number = Number(coefficient);
  return [Number.isSafeInteger(number) ? number : String(coefficient), exponent];
}

function decimalOf(stored: StoredDecimal): Decimal {
  return new Decimal(BigInt(stored[0]), stored[1]);
}

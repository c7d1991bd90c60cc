import { Decimal } from "../../modules/base/decimal.js";
import { isRecord } from "../../modules/base/fields.js";
import { hexNumber } from "../../modules/base/hex.js";
import { wording } from "../../modules/mbus/records/names.js";
import type { DataRecord, Head, Reading } from "../../modules/mbus/records/reading.js";

/** Longer values, such as manufacturer data, run past their column and do not widen it. */
const VALUE_WIDTH = 20;

/** A reading as a table for people, without a final line break. Its error is the caller's to report. */
export function formatReading(reading: Reading): string {
  const head = headLines(reading.head());
  const records = [...reading.records()];
  return [...head, ...(head.length && records.length ? [""] : []), ...recordLines(records)].join("\n");
}

/** A meter's text must not move the cursor or change the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${hexNumber(control.charCodeAt(0))}`);
}

function headLines(head: Head): string[] {
  const flags = head.flags.map(wording).join(", ") || "no flags";
  const facts: [string, unknown][] = [
    ["Id", head.id],
    ["Manufacturer", head.manufacturer],
    ["Model", head.model],
    ["Version", head.version],
    ["Medium", head.medium && wording(head.medium)],
    ["Secondary address", head.secondary],
    ["Access number", head.accessNumber],
    ["Status", head.status === null ? null : `${hexNumber(head.status)} (${flags})`],
    ["Encryption", head.encryption && `mode ${head.encryption}`],
    ["Alarm state", head.alarm === undefined ? null : hexNumber(head.alarm)],
    ...Object.entries(head.details ?? {}).map(([name, value]): [string, unknown] => [heading(name), value]),
  ];
  const known = facts.filter(([, value]) => value !== null && value !== undefined);
  const width = Math.max(...known.map(([name]) => name.length));
  return known.flatMap(([name, value]) =>
    linesOf(value).map((line, index) => printable(`${(index ? "" : name).padEnd(width)}  ${line}`)),
  );
}

/** A list of objects, such as a device's channels, takes a line for each. */
function linesOf(value: unknown): string[] {
  return Array.isArray(value) && value.some(isRecord) ? value.map(inWords) : [inWords(value)];
}

function inWords(value: unknown): string {
  if (value instanceof Decimal || typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return value.map(inWords).join(", ") || "none";
  const members = Object.entries(value).filter(([, member]) => member !== null && member !== undefined);
  return members.map(([name, member]) => `${heading(name).toLowerCase()} ${inWords(member)}`).join(", ");
}

function heading(camelCase: string): string {
  return (
    camelCase.charAt(0).toUpperCase() + camelCase.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

function recordLines(records: DataRecord[]): string[] {
  if (records.length === 0) return [];
  const rows = records.flatMap(rowsOf);
  const table = [[" ", "Record", "Value", "Unit", "Key"], ...rows].map((row) => row.map(printable));
  const width = (column: number, most = Infinity): number =>
    Math.max(...table.map((row) => row[column]!.length).filter((length) => length <= most));
  const [nameWidth, valueWidth, unitWidth] = [width(1), width(2, VALUE_WIDTH), width(3)];
  const lines = table.map(([mark, name = "", value = "", unit = "", key]) =>
    `${mark} ${name.padEnd(nameWidth)}  ${value.padStart(valueWidth)} ${unit.padEnd(unitWidth)}  ${key}`.trimEnd(),
  );
  return records.some((record) => record.headline) ? [...lines, "", "* headline value"] : lines;
}

/** A compact profile has a row for each point, and a record of error flags one for each flag. */
function rowsOf(record: DataRecord): string[][] {
  const { headline, name, key, unit, series, flags = [] } = record;
  const points = [...(series ?? [])].map(({ date, value }, index) => {
    return [" ", `  ${date ?? index + 1}`, ...valueAndUnit({ value, unit }), ""];
  });
  return [
    [headline ? "*" : " ", name, ...(series ? ["", ""] : valueAndUnit(record)), key],
    ...points,
    ...flags.map((flag) => [" ", `  ${wording(flag)}`, "", "", ""]),
  ];
}

function valueAndUnit({ value, unit, problem }: Pick<DataRecord, "value" | "unit" | "problem">): [string, string] {
  if (value === null) return [problem ? `(${wording(problem)})` : "(no value)", ""];
  const hours = unit === "s" && value instanceof Decimal ? wholeHours(value) : undefined;
  return hours ? [`${hours}`, "h"] : [value.toString(), unit ?? ""];
}

/** Nobody reads an operating time in seconds. */
function wholeHours(seconds: Decimal): bigint | undefined {
  const whole = seconds.coefficientAt(0);
  return whole !== undefined && whole % 3600n === 0n ? whole / 3600n : undefined;
}

// Readings in the form of libmbus's normalised XML, for scripts that were written against it.
import { Decimal } from "../../modules/base/decimal.js";
import { hexNumber } from "../../modules/base/hex.js";
import { isoTime } from "../../modules/base/time.js";
import { DIF_MORE_FOLLOWS, RecordCursor } from "../../modules/mbus/records/cursor.js";
import { type DataRecord, Reading } from "../../modules/mbus/records/reading.js";
import { ABSENT, Telegram } from "../../modules/mbus/records/telegram.js";
import { FUNCTIONS, MEDIA, QUANTITIES, UNIT_PLACEHOLDERS, UNITS } from "./xml-names.js";

/** Undefined leaves an element out. */
type Elements = Record<string, string | number | undefined>;

export interface TimedReading {
  readonly reading: Reading;
  /** When it was read, if it was read just now. */
  readonly utc?: number;
}

const INDENT = "    ";
const DIF_EXTENSION = 0x80;
const MIN_DECIMALS = 6;

/** With `list`, the readings stand in one element MBusDataList, since a document has only one root. */
export function formatXml(readings: readonly TimedReading[], list: boolean): string {
  const body = readings.map(dataElement).join("\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${list ? `<MBusDataList>\n${body}\n</MBusDataList>` : body}`;
}

/** The records are as the standard defines them, since such scripts apply a maker's conventions themselves. */
function dataElement({ reading, utc }: TimedReading): string {
  const blocks = [block("SlaveInformation", "", slaveInformation(reading))];
  const cursor = new RecordCursor(reading.plain);
  const Timestamp = utc === undefined ? undefined : isoTime(utc);
  for (const record of new Reading(reading.plain).records()) {
    cursor.next();
    blocks.push(block("DataRecord", ` id="${blocks.length - 1}"`, { ...dataRecord(record, cursor), Timestamp }));
  }
  return `<MBusData>\n\n${blocks.join("\n\n")}\n\n</MBusData>`;
}

function slaveInformation(reading: Reading): Elements {
  const { header, plain } = reading;
  if (!header) return {};
  const telegram = new Telegram();
  telegram.locate(plain, 0, plain.length);
  const variable = header.manufacturer !== null && telegram.access !== ABSENT;
  return {
    Id: header.id.replace(/^0+(?=.)/, ""),
    Manufacturer: header.manufacturer ?? undefined,
    Version: header.version ?? undefined,
    ProductName: variable ? (reading.head().model ?? "") : undefined,
    Medium: (variable && MEDIA[header.medium]) || capitalised(header.medium),
    AccessNumber: header.accessNumber,
    Status: hexNumber(header.status),
    Signature: variable ? hexNumber(telegram.unsigned(plain, telegram.access + 2, 2), 4) : undefined,
  };
}

function dataRecord(record: DataRecord, cursor: RecordCursor): Elements {
  const { quantity, unit, unitText, value } = record;
  const isBlock = cursor.coding === "block";
  const hasDife = !isBlock && (cursor.dif & DIF_EXTENSION) !== 0;
  const [libmbusUnit, exponent] = unit === null ? [UNIT_PLACEHOLDERS[quantity] ?? "", 0] : (UNITS[unit] ?? [unit, 0]);
  const blockFunction = cursor.dif === DIF_MORE_FOLLOWS ? "More records follow" : "Manufacturer specific";
  return {
    Function: isBlock ? blockFunction : FUNCTIONS[record.function],
    StorageNumber: record.storage,
    Tariff: hasDife ? record.tariff : undefined,
    Device: hasDife ? record.subunit : undefined,
    Unit: unitText === undefined ? libmbusUnit : "-",
    Quantity: unitText ?? QUANTITIES[quantity] ?? capitalised(quantity),
    Value: value instanceof Decimal ? decimalText(value, unitText === undefined ? exponent : 0) : text(record, cursor),
  };
}

/** libmbus writes six decimals. A value that has more keeps them. */
function decimalText({ coefficient, exponent }: Decimal, scale: number): string {
  const [whole, decimals = ""] = new Decimal(coefficient, exponent + scale).toString().split(".");
  return `${whole}.${decimals.padEnd(MIN_DECIMALS, "0")}`;
}

/** Empty where the meter has no valid value. libmbus writes Z after a time, though it is the meter's local one. */
function text({ value }: DataRecord, { coding }: RecordCursor): string {
  if (typeof value !== "string") return "";
  if (coding === "block" || coding === "binary") return value.replace(/..(?=.)/g, "$& ");
  const isTime = coding !== "text" && value.includes("T");
  return isTime ? `${value.replace(/T\d\d:\d\d$/, "$&:00")}Z` : value;
}

function capitalised(name: string): string {
  return name[0]!.toUpperCase() + name.slice(1).replaceAll("_", " ");
}

function block(name: string, attributes: string, elements: Elements): string {
  const lines = Object.entries(elements)
    .filter(([, value]) => value !== undefined)
    .map(([element, value]) => `${INDENT}${INDENT}<${element}>${escaped(String(value))}</${element}>\n`);
  return `${INDENT}<${name}${attributes}>\n${lines.join("")}${INDENT}</${name}>`;
}

/** XML 1.0 cannot hold most control characters, even escaped. */
function escaped(value: string): string {
  return value
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replace(/\p{Cc}/gu, " ");
}

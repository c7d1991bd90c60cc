import { wording } from "../../modules/mbus/records/names.js";
import { withoutRedefined } from "../../modules/mbus/records/redefined.js";
import type { DataRecord, Meter } from "../api/types.js";
import { german, language, lookUp } from "../locale/language.js";
import { type Exact, isExact, numbers, toDouble, withUnit } from "../locale/numbers.js";
import { formatDuration, formatWallTime } from "../locale/times.js";
import { common } from "./common.js";
import { errorFlagText } from "./error-flags.js";
import { FUNCTIONS, LABELS, QUALIFIERS, QUANTITIES, RECORD_PROBLEMS, UNIT_WORDS } from "./german/quantities.js";
import { joinWithDots } from "./meters.js";
import { capitalised } from "./terms.js";

/** Numbers that name something, and so have no thousands. */
const IDENTIFIER = /number|identification|address|version|customer|code|baud/;

/** The device names records in English. The German name is put together from the same parts. */
export function recordName(record: DataRecord): string {
  const isOwn = record.original !== undefined && record.original.name !== record.name;
  return language === "de" && !isOwn ? germanName(withoutRedefined(record)) : record.name;
}

/** The record without what the user has overridden. */
export function asSent(record: DataRecord): DataRecord {
  return { ...record, ...record.original };
}

/** The name that the records of all storage numbers share. */
export function storedName(record: DataRecord): string {
  return recordName({ ...record, storage: 0, name: record.name.replace(/, (storage|month) \d+$/, "") });
}

/** The history knows a value's key and its English name. The meter's record, while there is one, knows more. */
export function seriesName(meter: Meter | undefined, { key, name }: { key: string; name: string }): string {
  const record = meter?.records?.find((each) => each.key === key);
  return record ? recordName(record) : (german(QUANTITIES, key) ?? name);
}

/** The name of a value of which only the key is known. */
export function valueName(meter: Meter, key: string): string {
  return seriesName(meter, { key, name: capitalised(wording(key)) });
}

export function recordValue({ value, unit, quantity, problem, flags }: DataRecord, decimals?: number): string {
  if (flags?.length) return flags.map(errorFlagText).join(", ");
  if (value === null)
    return joinWithDots(common.noValue, problem && (german(RECORD_PROBLEMS, problem) ?? wording(problem)));
  if (!isExact(value)) return /date|time|start|change/.test(quantity) ? formatWallTime(value) : value;
  if (unit === "s") return formatDuration(toDouble(value));
  return !unit && IDENTIFIER.test(quantity) ? numbers.editable(value) : amountText(value, unit, decimals);
}

export function amountText(value: Exact, unit: string | null | undefined, decimals?: number): string {
  return withUnit(numbers.exact(value, decimals), unit && (german(UNIT_WORDS, unit) ?? unit));
}

function germanName(record: DataRecord): string {
  const { quantity, of, label = "", storage, tariff, subunit, qualifiers = [] } = record;
  const channel = qualifiers.find((qualifier) => qualifier.startsWith("channel_"));
  if (channel) return channelName(record.name, channel);
  const labelled = lookUp(LABELS, label);
  if (labelled) return storage ? `${labelled}, Vorjahr` : labelled;
  const isDueDate = storage === 1 && /^date(_time)?$/.test(quantity);
  const isNext = isDueDate && qualifiers.includes("future");
  const subject = lookUp(QUANTITIES, of ?? quantity) ?? wording(of ?? quantity);
  const parts = [
    isDueDate ? `${isNext ? "Nächster " : ""}Stichtag` : quantity === "custom" ? (record.unitText ?? subject) : subject,
    of && (lookUp(QUANTITIES, quantity) ?? wording(quantity)),
    ...qualifiers.map((each) => !(isNext && each === "future") && (lookUp(QUALIFIERS, each) ?? wording(each))),
    lookUp(FUNCTIONS, record.function),
    tariff && `Tarif ${tariff}`,
    subunit && `Untereinheit ${subunit}`,
    storage && !isDueDate && storageName(storage, label),
  ];
  return parts.filter(Boolean).join(", ");
}

function storageName(storage: number, label: string): string {
  if (label === "previous_year") return "Vorjahr";
  if (label === "month") return `Monat ${storage - 1}`;
  return storage === 1 ? "Stichtag" : `Speicher ${storage}`;
}

/** A pulse input's name is the user's, if there is one, and then what the record tells of it. */
function channelName(english: string, qualifier: string): string {
  const number = qualifier.replace("channel_", "");
  const [, name, part = ""] = /^(.*), (.*)$/.exec(english) ?? [];
  return `${name === `Channel ${number}` ? `Kanal ${number}` : name}, ${lookUp(LABELS, part) ?? part}`;
}

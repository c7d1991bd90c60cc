import { toHex } from "../../base/hex.js";
import { PLAIN_TEXT_VIF, type RecordCursor } from "./cursor.js";
import type { Meaning } from "./meaning.js";
import { nameOf } from "./names.js";
import type { DataRecord } from "./record.js";
import { readRollover, readText, readValue } from "./values.js";
import * as Vife from "./vife.js";

/** Turns the record under a cursor into text and numbers. This is where decoding starts to allocate. */
export function buildRecord(cursor: RecordCursor, meaning: Meaning, key: string, qualifiers: string[]): DataRecord {
  const unitText = cursor.vif === PLAIN_TEXT_VIF ? readText(cursor, cursor.textOffset, cursor.textLength) : undefined;
  const record: DataRecord = {
    key,
    name: "",
    quantity: meaning.quantity,
    value: readValue(cursor, meaning),
    unit: unitOf(cursor, meaning, unitText),
    function: meaning.function,
    storage: meaning.storage,
    tariff: meaning.tariff,
    subunit: meaning.subunit,
    headline: false,
    counter: meaning.counter,
  };
  const rollover = readRollover(cursor, meaning);
  if (rollover) record.rollover = rollover;
  if (meaning.of) record.of = meaning.of;
  if (qualifiers.length) record.qualifiers = qualifiers;
  if (unitText) record.unitText = unitText;
  if (meaning.problem) record.problem = meaning.problem;
  if (record.value === null && cursor.dataLength) record.raw = toHex(cursor.data());
  if (meaning.label) record.label = meaning.label;
  record.name = nameOf(record);
  return record;
}

/** Appends "per hour" and its like, unless a later VIFE makes the record a time or a count. */
function unitOf(cursor: RecordCursor, meaning: Meaning, unitText: string | undefined): string | null {
  const unit = meaning.unit ?? ((meaning.ownUnit && unitText) || null);
  if (!meaning.of) return unit;
  let suffix = "";
  for (let at = cursor.vifeOffset; at < cursor.vifeEnd; ) {
    const code = Vife.vifeAt(cursor, at);
    if (code === Vife.VIFE_MANUFACTURER) break;
    const row = Vife.vifeRow(code);
    const effect = Vife.VIFE_ROWS[row + Vife.EFFECT] as number;
    if (effect >= Vife.RATE && effect <= Vife.INTEGRAL) suffix += Vife.VIFE_ROWS[row + Vife.ARGUMENT];
    else if (effect >= Vife.COUNT && effect <= Vife.STRUCTURED) suffix = "";
    at += Vife.vifeLength(code);
  }
  if (!suffix) return unit;
  if (unit) return unit + suffix;
  return suffix.startsWith("·") ? suffix.slice(1) : `1${suffix}`;
}

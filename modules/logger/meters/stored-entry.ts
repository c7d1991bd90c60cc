// An entry as the store holds it: a JSON array.

import { frozen } from "../../base/frozen.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import { METER_FIELDS, type MeterConfig, type MeterEntry, NOTHING_DETECTED } from "./entry.js";

/** Stored by position. The rest is stored by name, and only where it is not the default. */
const POSITIONAL = frozen(["name", "address", "baud", "interval", "secondary", "primary", "identity", "source"]);

export function encodeEntry(entry: MeterEntry): Uint8Array {
  const named: Record<string, unknown> = {};
  const defaults = blankEntry(entry.number);
  for (const [name, value] of Object.entries(entry)) {
    const positional = (POSITIONAL as readonly string[]).includes(name);
    if (!positional && JSON.stringify(value) !== JSON.stringify(defaults[name])) named[name] = value;
  }
  return toUtf8(JSON.stringify([...POSITIONAL.map((name) => entry[name]), named]));
}

export function decodeEntry(number: number, bytes: Uint8Array): MeterEntry {
  const stored: unknown[] = JSON.parse(fromUtf8(bytes));
  const entry = blankEntry(number);
  for (let index = 0; index < POSITIONAL.length; index++) entry[POSITIONAL[index]!] = stored[index];
  return Object.assign(entry, stored[POSITIONAL.length]) as unknown as MeterEntry;
}

function blankEntry(number: number): Record<string, unknown> {
  const entry: Record<string, unknown> = { number };
  for (const name in METER_FIELDS) {
    const field = METER_FIELDS[name as keyof MeterConfig];
    entry[name] = "default" in field ? field.default : null;
  }
  return Object.assign(entry, NOTHING_DETECTED);
}

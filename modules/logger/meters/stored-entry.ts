// An entry as the store holds it: a JSON array.

import type { Field } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import { METER_FIELDS, type MeterEntry, NOTHING_DETECTED } from "./entry.js";

/** Stored by position. The rest is stored by name, and only where it is not the default. */
const POSITIONAL = frozen(["name", "address", "baud", "interval", "secondary", "primary", "identity", "source"]);

/** Less than the smallest stored entry, so that every list of an earlier release is within the limit. */
const BASE_SIZE = 24;

const DEFAULTS = frozen({
  ...Object.fromEntries(Object.entries(METER_FIELDS).map(([name, field]) => [name, (field as Field).default ?? null])),
  ...NOTHING_DETECTED,
});

export function encodeEntry(entry: MeterEntry): Uint8Array {
  const named: Record<string, unknown> = {};
  const defaults: Record<string, unknown> = DEFAULTS;
  for (const name of Object.keys(entry) as (keyof MeterEntry)[]) {
    if (name === "number" || (POSITIONAL as readonly string[]).includes(name)) continue;
    const value = entry[name];
    if (JSON.stringify(value) !== JSON.stringify(defaults[name])) named[name] = value;
  }
  return toUtf8(JSON.stringify([...POSITIONAL.map((name) => entry[name]), named]));
}

export function decodeEntry(number: number, bytes: Uint8Array): MeterEntry {
  const stored: unknown[] = JSON.parse(fromUtf8(bytes));
  const entry: Record<string, unknown> = Object.assign({ number }, DEFAULTS);
  for (let index = 0; index < POSITIONAL.length; index++) entry[POSITIONAL[index]!] = stored[index];
  return Object.assign(entry, stored[POSITIONAL.length]) as unknown as MeterEntry;
}

/**
 * What an entry counts towards the list's share of the flash: the fields that can be long. Its name, its address and what
 * is detected later are left out, so that a list that was accepted can always be renamed, read and restored.
 */
export function configSize(entry: MeterEntry): number {
  const { key, extraRequest, logged, channels, building, flat, furtherRequests, overrides } = entry;
  // Fields that earlier releases lacked count only where they are set.
  const newer = (furtherRequests?.length ?? 0) + (overrides.length && JSON.stringify(overrides).length);
  return (
    BASE_SIZE + JSON.stringify([key, extraRequest, logged, channels]).length + building.length + flat.length + newer
  );
}

import type { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import type { DataRecord, Head, Reading } from "../../mbus/records/reading.js";
import { METER_FIELDS, type MeterEntry } from "../meters/entry.js";

/** What most clients want of a reading. It is decoded once, when the readout arrives, and stored beside it. */
export interface Summary {
  readonly head: Head;
  /** The most telling first. */
  readonly headlines: readonly DataRecord[];
  /** The numbers that the user chose, or the headline values where the readout has none of those. */
  readonly logged: readonly DataRecord[];
  /** The keys of those among `logged` that this readout lacks. Their values are from an earlier one. */
  readonly stale: readonly string[];
  readonly error: ReturnType<Failure["toJSON"]> | undefined;
}

/** What a client has kept of each of a summary's logged records. */
export interface LoggedValues<T> extends Pick<Summary, "stale"> {
  readonly logged: readonly T[];
}

/** The status flags that need attention, the most serious first. */
const FAULT_FLAGS = frozen([
  "eeprom_error",
  "permanent_error",
  "power_low",
  "application_error",
  "alarm",
  "temporary_error",
]);

/** `previous` gives the summary of the same meter's last readout. It is called only if values may be missing. */
export function summarize(entry: MeterEntry, reading: Reading, previous?: () => Summary | undefined): Summary {
  const { headlines, picked } = reading.summary(entry.logged);
  const mayLackValues = entry.logged.length ? picked.length < entry.logged.length : reading.partial;
  const stale = mayLackValues ? missingRecords(entry, reading, previous?.()) : [];
  const hasChosen = picked.length > 0 || (entry.logged.length > 0 && stale.length > 0);
  const fresh = (hasChosen ? picked : headlines).filter((record) => typeof record.value !== "string");
  return {
    head: reading.head(),
    headlines,
    logged: fresh.concat(stale),
    stale: stale.map(({ key }) => key),
    error: reading.error?.toJSON(),
  };
}

/** The logged values without the stale ones. */
export function freshRecords({ logged, stale }: Summary): readonly DataRecord[] {
  return stale.length ? logged.filter(({ key }) => !stale.includes(key)) : logged;
}

/** The code of what is wrong with the reading. */
export function problemOf({ error, head, logged, stale }: Summary): string | null {
  if (error) return error.code;
  const flag = FAULT_FLAGS.find((name) => head.flags.includes(name));
  if (flag) return `status-${flag.replaceAll("_", "-")}`;
  if (stale.length) return "readout-incomplete";
  return logged.some((record) => record.value !== null) ? null : "no-values";
}

/** The records that were logged before, are still wanted, and are not in this reading. */
function missingRecords({ logged }: MeterEntry, reading: Reading, previous: Summary | undefined): DataRecord[] {
  const wanted = previous?.logged.filter(({ key }) => !logged.length || logged.includes(key)) ?? [];
  if (!wanted.length) return [];
  const present = reading.pick(wanted.map(({ key }) => key)).map(({ key }) => key);
  return wanted.filter(({ key }) => !present.includes(key)).slice(0, METER_FIELDS.logged.maxLength);
}

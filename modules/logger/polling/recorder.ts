import { frozen } from "../../base/frozen.js";
import { primaryOf } from "../../mbus/link/frames.js";
import type { DataRecord, Reading } from "../../mbus/records/reading.js";
import type { MeterEntry } from "../meters/entry.js";
import { isExchange } from "../meters/identity-resolver.js";
import { readingOf } from "../meters/target.js";
import type { LoggerParts } from "../parts.js";

export interface LatestReading {
  readonly reading: Reading;
  readonly readout: Uint8Array;
  /** Undefined if the clock was not known. */
  readonly utc: number | undefined;
  /** Whether the store had no room for the readout's last telegrams. */
  readonly partial: boolean;
}

export interface RecordResult {
  /** As it is now. */
  readonly entry: MeterEntry;
  readonly exchanged: boolean;
  /** The code of what is wrong with the reading. */
  readonly problem: string | null;
}

type Parts = Pick<LoggerParts, "clock" | "aes" | "store" | "history" | "meters" | "identities">;

/** The status flags that need attention, the most serious first. */
const FAULT_FLAGS = frozen([
  "eeprom_error",
  "permanent_error",
  "power_low",
  "application_error",
  "alarm",
  "temporary_error",
]);

/** Writes a readout into the store: as the meter's latest, and its logged values into the history. */
export class Recorder {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Throws a Failure, and keeps the last readout, when the meter sent an error in place of its data. */
  record(listed: MeterEntry, readout: Uint8Array): RecordResult {
    const { clock, aes, store, history, meters, identities } = this.#parts;
    const reading = readingOf(listed, readout, aes);
    const records = loggedRecords(listed, reading);
    if (!reading.header && !records.length && reading.error) throw reading.error;

    const entry = identities.resolve(listed, reading.header, primaryOf(readout));
    // After a power cut the entry must not be found with another meter's readout.
    if (entry.source !== listed.source) store.readouts.delete(entry.number);
    if (entry !== listed) meters.save(entry);
    identities.updateHistory(entry, reading.header);
    if (records.length) history.append(entry.source!, records);
    store.readouts.put(entry.number, readout, clock.utc());
    return { entry, exchanged: isExchange(listed, reading.header), problem: problemOf(reading, records) };
  }

  latest(entry: MeterEntry): LatestReading | undefined {
    const stored = entry.source === null ? undefined : this.#parts.store.readouts.get(entry.number);
    return stored && { ...stored, reading: readingOf(entry, stored.readout, this.#parts.aes) };
  }
}

/** The numbers that the user chose, or the headline values where the readout has none of those. */
export function loggedRecords(entry: MeterEntry, reading: Reading): DataRecord[] {
  const chosen = entry.logged.length ? reading.pick(entry.logged) : [];
  return (chosen.length ? chosen : reading.headlines()).filter((record) => typeof record.value !== "string");
}

export function problemOf(reading: Reading, logged: readonly DataRecord[]): string | null {
  if (reading.error) return reading.error.code;
  const { flags } = reading.head();
  const flag = FAULT_FLAGS.find((name) => flags.includes(name));
  if (flag) return `status-${flag.replaceAll("_", "-")}`;
  return logged.some((record) => record.value !== null) ? null : "no-values";
}

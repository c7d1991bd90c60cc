import { conventionOf } from "../../devices/conventions/list.js";
import { primaryOf } from "../../mbus/link/frames.js";
import type { DataRecord, Reading } from "../../mbus/records/reading.js";
import type { StoredReadout } from "../../storage/readouts.js";
import type { MeterEntry } from "../meters/entry.js";
import { isExchange } from "../meters/identity-resolver.js";
import { readingOf } from "../meters/target.js";
import type { LoggerParts } from "../parts.js";
import { decodeLogged, decodeSummary, encodeSummary } from "../summary/encoding.js";
import { freshRecords, type LoggedValues, problemOf, type Summary, summarize } from "../summary/summary.js";
import { StoredValueRecorder } from "./stored-value-recorder.js";

export interface LatestReading extends StoredReadout {
  readonly reading: Reading;
}

export interface LatestSummary extends Summary, Omit<StoredReadout, "readout"> {}

export interface LatestValues<T> extends LoggedValues<T>, Omit<StoredReadout, "readout"> {}

export interface RecordResult {
  /** As it is now. */
  readonly entry: MeterEntry;
  readonly exchanged: boolean;
  /** The code of what is wrong with the reading. */
  readonly problem: string | null;
}

type Parts = Pick<LoggerParts, "clock" | "localClock" | "aes" | "store" | "history" | "meters" | "identities">;

/** Writes a readout into the store: as the meter's latest with its summary, and its logged values into the history. */
export class Recorder {
  readonly #parts: Parts;
  readonly #storedValues: StoredValueRecorder;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#storedValues = new StoredValueRecorder(parts);
  }

  /** Throws a Failure, and keeps the last readout, when the meter sent an error in place of its data. */
  record(listed: MeterEntry, readout: Uint8Array): RecordResult {
    const { clock, aes, store, history, meters, identities } = this.#parts;
    const reading = readingOf(listed, readout, aes);
    const exchanged = isExchange(listed, reading.header);
    let summary: Summary | undefined = summarize(listed, reading, () => (exchanged ? undefined : this.summary(listed)));
    const records = freshRecords(summary);
    if (!reading.header && !records.length && reading.error) throw reading.error;

    const entry = identities.resolve(listed, reading.header, primaryOf(readout));
    // After a power cut the entry must not be found with another meter's readout.
    if (entry.source !== listed.source) store.readouts.delete(entry.number);
    if (entry !== listed) meters.save(entry);
    identities.updateHistory(entry, reading.header);
    const encoded = encodeSummary(entry, summary);
    const problem = problemOf(summary);
    // The history needs the heap that the headlines take.
    summary = undefined;
    const hasConvention = reading.header && conventionOf(reading.header);
    if (records.length) history.append(entry.source!, records, hasConvention && ((keys) => reading.pick(keys)));
    store.readouts.put(entry.number, readout, clock.utc(), encoded);
    store.events.catching("keeping stored values", () => this.#storedValues.record(entry, reading, records));
    return { entry, exchanged, problem };
  }

  latest(entry: MeterEntry): LatestReading | undefined {
    const stored = entry.source === null ? undefined : this.#parts.store.readouts.get(entry.number);
    return stored && { ...stored, reading: readingOf(entry, stored.readout, this.#parts.aes) };
  }

  /** Decodes the readout only if no summary is stored for this release and the entry as it is now. */
  summary(entry: MeterEntry): LatestSummary | undefined {
    const stored = entry.source === null ? undefined : this.#parts.store.readouts.summary(entry.number);
    const summary = stored && decodeSummary(entry, stored);
    if (summary) return withTime(summary, stored);
    const latest = this.latest(entry);
    return latest && withTime(summarize(entry, latest.reading), latest);
  }

  logged<T>(entry: MeterEntry, convert: (record: DataRecord) => T): LatestValues<T> | undefined {
    const stored = entry.source === null ? undefined : this.#parts.store.readouts.summary(entry.number);
    const values = stored && decodeLogged(entry, stored, convert);
    if (values) return withTime(values, stored);
    const summary = this.summary(entry);
    return summary && withTime({ logged: summary.logged.map(convert), stale: summary.stale }, summary);
  }
}

function withTime<T extends object>(summary: T, { utc, partial }: Omit<StoredReadout, "readout">) {
  return Object.assign(summary, { utc, partial });
}

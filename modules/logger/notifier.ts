import type { EventLog } from "../storage/events.js";
import { type MeterEntry, NUMBER_LIMIT } from "./meters/entry.js";

export type LoggerEvent = "added" | "changed" | "removed" | "read" | "failed" | "exchanged";
/** `previous` comes with "removed" and "exchanged", and with "changed" unless a whole list was loaded. */
export type LoggerListener = (event: LoggerEvent, number: number, previous?: MeterEntry) => void;

/** Tells listeners what has happened to a meter, and keeps revision numbers for clients that poll instead. */
export class Notifier {
  /** The highest revision that any meter has had. */
  lastRevision = 1;
  readonly #events: EventLog;
  readonly #listeners = new Set<LoggerListener>();
  readonly #revisions = new Uint32Array(NUMBER_LIMIT).fill(1);

  constructor(events: EventLog) {
    this.#events = events;
  }

  revision(number: number): number {
    return this.#revisions[number]!;
  }

  subscribe(listener: LoggerListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(event: LoggerEvent, number: number, previous?: MeterEntry): void {
    this.#revisions[number] = ++this.lastRevision;
    for (const listener of this.#listeners) {
      this.#events.catching("notifying an output", () => listener(event, number, previous));
    }
  }
}

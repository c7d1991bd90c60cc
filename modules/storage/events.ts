import { type Details, Failure } from "../base/failure.js";
import { isoTime, SECOND, uptimeSeconds } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { Clock } from "../platform/clock.js";
import { AREA } from "./areas.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { crc16 } from "./crc.js";
import { knownSeconds } from "./known-time.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { Table } from "./table.js";

export interface LoggedEvent {
  /** ISO 8601 in UTC, or null if the clock never became known before the next restart. */
  readonly time: string | null;
  readonly code: string;
  readonly message: string;
  readonly details: Details | undefined;
}

const RING_SIZE = 48;
const MAX_TEXT_LENGTH = 240;
const MAX_CAUSE_LENGTH = 120;
/** How many events wait in RAM while the flash fails. */
const MAX_UNSAVED = 4;
/** How many different errors `catching` remembers, so as not to log them again. */
const REMEMBERED_ERRORS = 8;

interface StoredEvent {
  readonly number: number;
  /** Seconds, or 0. */
  readonly utc: number;
  readonly uptime: number;
  /** Code, message and details. */
  readonly texts: Uint8Array;
}

/** The last few things that happened. */
export class EventLog {
  readonly #table: Table;
  readonly #clock: Clock;
  #next = 0;
  /** Events from this number on happened since the start, and may still be waiting for the time. */
  #firstUndated: number;
  /** Oldest first. They are written when the flash works again. */
  readonly #unsaved: StoredEvent[] = [];
  /** A checksum for each of the last errors that `catching` logged. */
  readonly #loggedErrors: number[] = [];

  constructor(allocator: SectorAllocator, clock: Clock) {
    this.#table = new Table(allocator, { area: AREA.events, keyCount: RING_SIZE, share: 1 });
    this.#clock = clock;
    for (let key = 0; key < RING_SIZE; key++) {
      this.#next = Math.max(this.#next, (this.#read(key)?.number ?? -1) + 1);
    }
    this.#firstUndated = this.#next;
  }

  /** Never throws. A long message is cut, and long details are left out. */
  add(code: string, message: string, details?: Details): void {
    const detailText = details ? JSON.stringify(details) : "";
    const texts = new ByteWriter().text(code).text(message.slice(0, MAX_TEXT_LENGTH));
    texts.text(detailText.length > MAX_TEXT_LENGTH ? "" : detailText);
    const utc = knownSeconds(this.#clock) ?? 0;
    if (this.#unsaved.length === MAX_UNSAVED) this.#unsaved.shift();
    this.#unsaved.push({ number: this.#next++, utc, uptime: uptimeSeconds(this.#clock), texts: texts.finish() });
    this.clockChanged();
  }

  /**
   * For work whose failure must stop nothing else: from a timer, an exception would reset the device. What it throws is
   * logged as `internal-error`, and the result is then undefined. `action` reads like "saving the boot state".
   */
  catching<Result>(action: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.addError(action, error);
      return undefined;
    }
  }

  /** Like `catching`, for an error that is already at hand, such as a promise's. A recent one is not logged again. */
  addError(action: string, error: unknown): void {
    const { code, message: cause } = Failure.from(error);
    const message = `Error while ${action}: ${cause}`;
    const checksum = crc16(toUtf8(message.slice(0, MAX_TEXT_LENGTH)));
    if (this.#loggedErrors.includes(checksum)) return;
    if (this.#loggedErrors.push(checksum) > REMEMBERED_ERRORS) this.#loggedErrors.shift();
    this.add("internal-error", message, { action, code, cause: cause.slice(0, MAX_CAUSE_LENGTH) });
  }

  /** Newest first. */
  *recent(): Generator<LoggedEvent, void> {
    for (let number = this.#next - 1; number >= Math.max(0, this.#next - RING_SIZE); number--) {
      const event = this.#unsaved.find((unsaved) => unsaved.number === number) ?? this.#readIfPossible(number);
      if (event?.number !== number) continue;
      const texts = new ByteReader(event.texts);
      const time = event.utc ? isoTime(event.utc * SECOND) : null;
      yield {
        time,
        code: texts.text(),
        message: texts.text(),
        details: JSON.parse(texts.text() || "null") ?? undefined,
      };
    }
  }

  /** Dates the events since the start that had no time. Never throws. */
  clockChanged(): void {
    try {
      for (; this.#unsaved.length; this.#unsaved.shift()) this.#write(this.#unsaved[0]!);
      this.#dateEvents();
    } catch {
      // The flash has failed, and this log is where that would be reported. The next event tries again.
    }
  }

  #dateEvents(): void {
    const now = knownSeconds(this.#clock);
    if (now === undefined) return;
    for (let number = Math.max(this.#firstUndated, this.#next - RING_SIZE); number < this.#next; number++) {
      const event = this.#read(number % RING_SIZE);
      if (event?.utc === 0) this.#write({ ...event, utc: now - (uptimeSeconds(this.#clock) - event.uptime) });
    }
    this.#firstUndated = this.#next;
  }

  #readIfPossible(number: number): StoredEvent | undefined {
    try {
      return this.#read(number % RING_SIZE);
    } catch {
      // A flash that cannot be read must not hide the events in RAM, which say so.
      return undefined;
    }
  }

  #read(key: number): StoredEvent | undefined {
    const bytes = this.#table.get(key);
    if (!bytes) return undefined;
    const reader = new ByteReader(bytes);
    return { number: reader.varint(), utc: reader.varint(), uptime: reader.varint(), texts: reader.rest() };
  }

  #write({ number, utc, uptime, texts }: StoredEvent): void {
    this.#table.put(
      number % RING_SIZE,
      new ByteWriter().varint(number).varint(utc).varint(uptime).bytes(texts).finish(),
    );
  }
}

import { type Details, Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { isoTime, SECOND, uptimeSeconds } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { Clock } from "../platform/clock.js";
import { AREA } from "./areas.js";
import { crc16 } from "./crc.js";
import { EventRing, type StoredEvent } from "./event-ring.js";
import { knownSeconds } from "./known-time.js";
import { moveOldEvents, OLD_RING_SIZE } from "./old-events.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { Table } from "./table.js";

export interface LoggedEvent {
  /** ISO 8601 in UTC, or null if the clock never became known before the next restart. */
  readonly time: string | null;
  readonly code: string;
  readonly message: string;
  readonly details: Details | undefined;
}

/** A cut wire changes the health of every meter. These have a ring of their own, so that they evict nothing else. */
const HEALTH_CODES = frozen(["meter-silent", "meter-back", "meter-fault", "meter-ok"]);
const GENERAL_RING = frozen({ firstKey: OLD_RING_SIZE, size: 64, templates: 32, templateBytes: 2048 });
const HEALTH_RING = frozen({ firstKey: 144, size: 128, templates: 16, templateBytes: 3072 });
const KEY_COUNT = 288;

const MAX_TEXT_LENGTH = 240;
const MAX_CAUSE_LENGTH = 120;
/** How many events wait in RAM while the flash fails. */
const MAX_UNSAVED = 4;
/** How many different errors `catching` remembers, so as not to log them again. */
const REMEMBERED_ERRORS = 8;

interface UnsavedEvent extends StoredEvent {
  readonly ring: EventRing;
}

/** The last things that happened. */
export class EventLog {
  readonly #general: EventRing;
  readonly #health: EventRing;
  readonly #clock: Clock;
  #next: number;
  /** Events from this number on happened since the start, and may still be waiting for the time. */
  #firstUndated: number;
  /** Oldest first. They are written when the flash works again. */
  readonly #unsaved: UnsavedEvent[] = [];
  /** A checksum for each of the last errors that `catching` logged. */
  readonly #loggedErrors: number[] = [];

  constructor(allocator: SectorAllocator, clock: Clock) {
    const table = new Table(allocator, { area: AREA.events, keyCount: KEY_COUNT, share: 1, sparseShare: 0.4 });
    this.#general = new EventRing(table, GENERAL_RING);
    this.#health = new EventRing(table, HEALTH_RING);
    this.#clock = clock;
    this.#next = Math.max(this.#general.newestNumber, this.#health.newestNumber) + 1;
    moveOldEvents(table, (event) => this.#general.add({ ...event, number: this.#next++ }));
    this.#firstUndated = this.#next;
  }

  /** Never throws. A long message is cut, and long details are left out. */
  add(code: string, message: string, details?: Details): void {
    const fits = details && JSON.stringify(details).length <= MAX_TEXT_LENGTH;
    const text = JSON.stringify([code, message.slice(0, MAX_TEXT_LENGTH), fits ? details : null]);
    const ring = (HEALTH_CODES as readonly string[]).includes(code) ? this.#health : this.#general;
    const utc = knownSeconds(this.#clock) ?? 0;
    if (this.#unsaved.length === MAX_UNSAVED) this.#unsaved.shift();
    this.#unsaved.push({ number: this.#next++, utc, uptime: uptimeSeconds(this.#clock), text, ring });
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
    const unsaved = [...this.#unsaved].reverse();
    const general = this.#general.recent();
    const health = this.#health.recent();
    for (const event of unsaved) yield listed(event);
    const below = unsaved.at(-1)?.number ?? Infinity;
    for (let one = nextOf(general), other = nextOf(health); one || other; ) {
      const isGeneral = (one?.number ?? -1) > (other?.number ?? -1);
      const event = (isGeneral ? one : other)!;
      if (event.number < below) yield listed(event);
      if (isGeneral) one = nextOf(general);
      else other = nextOf(health);
    }
  }

  /** Dates the events since the start that had no time. Never throws. */
  clockChanged(): void {
    try {
      for (; this.#unsaved.length; this.#unsaved.shift()) this.#unsaved[0]!.ring.add(this.#unsaved[0]!);
      this.#dateEvents();
    } catch {
      // The flash has failed, and this log is where that would be reported. The next event tries again.
    }
  }

  #dateEvents(): void {
    const now = knownSeconds(this.#clock);
    if (now === undefined) return;
    for (const ring of [this.#general, this.#health]) ring.date(this.#firstUndated, now - uptimeSeconds(this.#clock));
    this.#firstUndated = this.#next;
  }
}

function listed({ utc, text }: StoredEvent): LoggedEvent {
  const [code, message, details] = JSON.parse(text);
  return { time: utc ? isoTime(utc * SECOND) : null, code, message, details: details ?? undefined };
}

function nextOf(events: Generator<StoredEvent, void>): StoredEvent | undefined {
  try {
    return events.next().value ?? undefined;
  } catch {
    // A flash that cannot be read must not cut off the events in RAM, which say so.
    return undefined;
  }
}

import { MINUTE } from "../../base/time.js";
import type { History, Position } from "../../logger/history/history.js";
import type { Clock } from "../../platform/clock.js";
import { readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import type { Store } from "../../storage/store.js";
import { type Job, message } from "./job.js";
import { historyPayload } from "./payloads.js";
import { type TopicSettings, topic } from "./topics.js";

/** What a power cut can cause to be sent twice. Saving after each message would wear the flash. */
const SAVE_INTERVAL = 15 * MINUTE;
/** For this long after a start, a reading without a time waits for the clock to be set. */
export const CLOCK_TIMEOUT = 10 * MINUTE;

type Logged = NonNullable<ReturnType<History["after"]>>;

interface Parts {
  readonly clock: Clock;
  readonly store: Pick<Store, "documents" | "events">;
  readonly history: Pick<History, "end" | "after" | "physicalMeter">;
}

/** Follows the history in flash, and moves on only over readings that the broker has acknowledged. */
export class Backlog {
  readonly #parts: Parts;
  #cursor: Position;
  #saved: Position | undefined;
  #savedAt: number;

  /** The first time, it starts with the next reading. */
  constructor(parts: Parts) {
    this.#parts = parts;
    this.#saved = readDocument(parts.store.documents, KEY.mqttBacklogCursor);
    this.#cursor = this.#saved ?? parts.history.end();
    this.#savedAt = parts.clock.uptime();
    this.save();
  }

  get behind(): boolean {
    return this.#parts.history.after(this.#cursor) !== undefined;
  }

  job(names: TopicSettings): Job | undefined {
    const { clock, history } = this.#parts;
    const logged = history.after(this.#cursor);
    if (!logged) return undefined;
    const mayGetTime = logged.utc === undefined && clock.utc() === undefined && clock.uptime() < CLOCK_TIMEOUT;
    return mayGetTime ? undefined : this.#deliver(names, logged);
  }

  save(): void {
    if (this.#cursor === this.#saved) return;
    this.#savedAt = this.#parts.clock.uptime();
    // A full or failing store must not stop the deliveries. At worst some are repeated after a restart.
    const { documents, events } = this.#parts.store;
    events.catching("saving MQTT's position in the history", () => {
      writeDocument(documents, KEY.mqttBacklogCursor, this.#cursor);
      this.#saved = this.#cursor;
    });
  }

  *#deliver(names: TopicSettings, { source, utc, values, position }: Logged): Job {
    const { clock, history } = this.#parts;
    const identity = history.physicalMeter(source)?.identity;
    if (identity) yield message(topic(names, "history", identity), historyPayload(identity, utc, values), false);
    this.#cursor = position;
    if (clock.uptime() - this.#savedAt >= SAVE_INTERVAL) this.save();
  }
}

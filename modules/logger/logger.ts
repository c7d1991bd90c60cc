import type { LocatedMeter } from "../devices/commands/locate.js";
import type { Target } from "../mbus/master/target.js";
import type { History } from "./history/history.js";
import type { MeterEntry } from "./meters/entry.js";
import type { MeterList } from "./meters/list.js";
import { relocated } from "./meters/relocate.js";
import { targetOf } from "./meters/target.js";
import type { LoggerListener } from "./notifier.js";
import type { LoggerParts } from "./parts.js";
import type { Health, HealthState } from "./polling/health.js";
import type { LatestReading } from "./polling/recorder.js";
import type { TimeZone } from "./time/zone.js";

export type { LoggerEvent, LoggerListener } from "./notifier.js";

export interface LoggerStatus {
  /** `revision` is the highest that any meter has had. */
  readonly meters: Record<"count" | "revision" | HealthState, number>;
  readonly schedule: {
    /** The share of the bus's time that the intervals ask for. */
    readonly load: number;
    readonly overloaded: boolean;
    /** Whether the flash wears out within ten years at the present rate. */
    readonly wearsFlash: boolean;
  };
}

/** The logger as the API and the outputs use it. It needs no network. `createLogger` makes one. */
export class Logger {
  readonly meters: MeterList;
  readonly history: History;
  readonly #parts: LoggerParts;

  constructor(parts: LoggerParts) {
    this.meters = parts.meters;
    this.history = parts.history;
    this.#parts = parts;
  }

  get zone(): TimeZone {
    return this.#parts.localClock.zone;
  }

  /** Whether any meter's last poll brought a readout. */
  get metersAnswer(): boolean {
    return this.#parts.health.anyAnswers();
  }

  target(entry: MeterEntry): Target {
    return targetOf(entry, this.#parts.aes);
  }

  latest(entry: MeterEntry): LatestReading | undefined {
    const { recorder, health } = this.#parts;
    const latest = recorder.latest(entry);
    // A readout from before the clock was set gets its time from its age.
    return latest && latest.utc === undefined ? { ...latest, utc: health.readAt(entry.number) } : latest;
  }

  health(number: number): Health {
    return this.#parts.health.get(number);
  }

  /** Rises, over all meters, whenever something about a meter changes. It starts again with each start-up. */
  revision(number: number): number {
    return this.#parts.notifier.revision(number);
  }

  /** Reads the meter ahead of all polls, and records the readout. */
  async readNow(number: number): Promise<void> {
    await this.#parts.poller.pollNow(this.meters.require(number).number);
  }

  /** Records a readout that a command has read back. */
  record(number: number, readout: Uint8Array): void {
    this.#parts.poller.record(this.meters.require(number), readout);
  }

  /** Updates the entry after a command has changed the meter's address or baud rate. It aborts a running import. */
  relocate(number: number, found: LocatedMeter): void {
    const entry = this.meters.require(number);
    const next = relocated(entry, found);
    if (next === entry) return;
    this.meters.abort();
    this.meters.save(next);
  }

  /** Call it after setting the clock. A jump is otherwise noticed within a minute. */
  checkClock(): void {
    this.#parts.localClock.check();
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: LoggerListener): () => void {
    return this.#parts.notifier.subscribe(listener);
  }

  status(): LoggerStatus {
    const { health, schedule, wear, notifier } = this.#parts;
    const meters = {
      count: this.meters.count,
      revision: notifier.lastRevision,
      waiting: 0,
      ok: 0,
      fault: 0,
      silent: 0,
    };
    for (const number of this.meters.numbers()) meters[health.state(number)]++;
    const load = schedule.load();
    const wearsFlash = wear.tooFast();
    return { meters, schedule: { load: Math.round(load * 1000) / 1000, overloaded: load > 1, wearsFlash } };
  }

  close(): void {
    this.#parts.scheduler.close();
    this.#parts.poller.close();
  }
}

import type { Failure } from "../base/failure.js";
import type { LocatedMeter } from "../devices/commands/locate.js";
import type { Target } from "../mbus/master/target.js";
import type { DataRecord } from "../mbus/records/reading.js";
import type { History } from "./history/history.js";
import { editWarnings } from "./meters/edit-warnings.js";
import type { MeterEntry } from "./meters/entry.js";
import type { MeterList } from "./meters/list.js";
import { relocated } from "./meters/relocate.js";
import { targetOf } from "./meters/target.js";
import { undoExchange } from "./meters/undo-exchange.js";
import type { LoggerListener } from "./notifier.js";
import type { LoggerParts } from "./parts.js";
import type { Health, HealthState } from "./polling/health.js";
import type { LatestReading, LatestSummary, LatestValues } from "./polling/recorder.js";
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
    return this.#parts.health.count("ok") + this.#parts.health.count("fault") > 0;
  }

  target(entry: MeterEntry): Target {
    return targetOf(entry, this.#parts.aes);
  }

  /** The head, the headline values and the logged values of the latest reading, without decoding its telegrams. */
  summary(entry: MeterEntry): LatestSummary | undefined {
    return this.#dated(entry, this.#parts.recorder.summary(entry));
  }

  /** What `convert` makes of each logged record, in a fraction of the heap that `summary` takes. */
  logged<T>(entry: MeterEntry, convert: (record: DataRecord) => T): LatestValues<T> | undefined {
    return this.#dated(entry, this.#parts.recorder.logged(entry, convert));
  }

  /** The whole of the latest reading. It costs several times as much as `summary`. */
  latest(entry: MeterEntry): LatestReading | undefined {
    return this.#dated(entry, this.#parts.recorder.latest(entry));
  }

  health(number: number): Health {
    return this.#parts.health.get(number);
  }

  healthState(number: number): HealthState {
    return this.#parts.health.state(number);
  }

  /** Rises, over all meters, whenever something about a meter changes. It starts again with each start-up. */
  revision(number: number): number {
    return this.#parts.notifier.revision(number);
  }

  /** Reads the meter ahead of all polls, and records the readout. */
  async readNow(number: number): Promise<void> {
    return this.#parts.poller.pollNow(this.meters.require(number).number);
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

  /** What a person should know before this change of an entry is saved. It may read the meter, and stores nothing. */
  editWarnings(number: number, patch: unknown): Promise<Failure[]> {
    return editWarnings(this.#parts, this.meters.require(number), this.meters.preview(number, patch));
  }

  /** Gives the entry back to the meter from before its last exchange, which is reached at `address` or else by its id. */
  undoExchange(number: number, address?: string): MeterEntry {
    return undoExchange(this.#parts, this.meters.require(number), address);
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
    const { count } = this.meters;
    const ok = health.count("ok");
    const fault = health.count("fault");
    const silent = health.count("silent");
    const meters = { count, revision: notifier.lastRevision, waiting: count - ok - fault - silent, ok, fault, silent };
    const load = schedule.load();
    const wearsFlash = wear.tooFast();
    return { meters, schedule: { load: Math.round(load * 1000) / 1000, overloaded: load > 1, wearsFlash } };
  }

  close(): void {
    this.#parts.scheduler.close();
    this.#parts.poller.close();
    this.#parts.keyDates.close();
  }

  /** A readout from before the clock was set gets its time from its age. */
  #dated<T extends { utc: number | undefined }>({ number }: MeterEntry, latest: T | undefined): T | undefined {
    return latest && latest.utc === undefined ? { ...latest, utc: this.#parts.health.readAt(number) } : latest;
  }
}

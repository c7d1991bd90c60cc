import { tolerate } from "../base/tolerate.js";
import type { LocatedMeter } from "../devices/commands/locate.js";
import type { Bus } from "../mbus/master/bus.js";
import type { Target } from "../mbus/master/target.js";
import type { Clock } from "../platform/clock.js";
import type { Aes } from "../platform/crypto.js";
import type { Settings } from "../storage/settings.js";
import type { Store } from "../storage/store.js";
import { History } from "./history/history.js";
import { type MeterEntry, NUMBER_LIMIT } from "./meters/entry.js";
import { IdentityResolver } from "./meters/identity-resolver.js";
import { MeterList } from "./meters/list.js";
import { relocated } from "./meters/relocate.js";
import { targetOf } from "./meters/target.js";
import { EventReporter } from "./polling/event-reporter.js";
import { type Health, type HealthState, HealthTable } from "./polling/health.js";
import { type PollEvent, Poller } from "./polling/polls.js";
import { type LatestReading, Recorder } from "./polling/recorder.js";
import { Schedule } from "./polling/schedule.js";
import { Scheduler } from "./polling/scheduler.js";
import { WearMonitor } from "./polling/wear-monitor.js";
import { LocalClock } from "./time/local-clock.js";
import type { TimeZone } from "./time/zone.js";

export type LoggerEvent = "added" | "changed" | "removed" | PollEvent;
/** `previous` comes with "removed" and "exchanged", and with "changed" unless a whole list was loaded. */
export type LoggerListener = (event: LoggerEvent, number: number, previous?: MeterEntry) => void;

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

interface Parts {
  readonly clock: Clock;
  readonly aes: Aes;
  readonly bus: Bus;
  readonly store: Store;
  readonly settings: Settings;
  /** Reads every meter at the start, even one whose slot has its reading: new firmware has to show that it can. */
  readonly readAllAtStart?: boolean | undefined;
}

/** Polls the listed meters on schedule and logs them. It needs no network, and outputs only listen to it. */
export class Logger {
  readonly meters: MeterList;
  readonly history: History;
  readonly #aes: Aes;
  readonly #store: Store;
  readonly #localClock: LocalClock;
  readonly #schedule: Schedule;
  readonly #health: HealthTable;
  readonly #reporter: EventReporter;
  readonly #wear: WearMonitor;
  readonly #identities: IdentityResolver;
  readonly #recorder: Recorder;
  readonly #poller: Poller;
  readonly #scheduler: Scheduler;
  readonly #listeners = new Set<LoggerListener>();
  readonly #revisions = new Uint32Array(NUMBER_LIMIT).fill(1);
  #revision = 1;

  constructor({ clock, aes, bus, store, settings, readAllAtStart = false }: Parts) {
    const zone = (): TimeZone => this.zone;
    const localClock = new LocalClock(clock, settings, {
      clockChanged: (jump) => this.#clockChanged(jump),
      zoneChanged: () => this.#zoneChanged(),
    });
    this.#localClock = localClock;
    const history = new History({ store, clock, zone });
    const meters = new MeterList(store.documents, (change, number, previous) =>
      this.#listChanged(change, number, previous),
    );
    const identities = new IdentityResolver(meters, history);
    const schedule = new Schedule(zone);
    const health = new HealthTable(clock);
    const reporter = new EventReporter(store.events, clock);
    const recorder = new Recorder({ clock, aes, store, history, meters, identities });
    const emit: LoggerListener = (event, number, previous) => this.#emit(event, number, previous);
    const poller = new Poller(
      { clock, aes, bus, meters, history, localClock, schedule, health, recorder, reporter, emit },
      readAllAtStart,
    );

    this.meters = meters;
    this.history = history;
    this.#aes = aes;
    this.#store = store;
    this.#schedule = schedule;
    this.#health = health;
    this.#reporter = reporter;
    this.#wear = new WearMonitor(store.allocator, clock);
    this.#identities = identities;
    this.#recorder = recorder;
    this.#poller = poller;
    this.#scheduler = new Scheduler({ clock, localClock, schedule, poll: (number) => this.#poll(number) });
    for (const entry of meters.load()) schedule.start(entry.number, entry.interval);
    this.#scheduler.wake();
  }

  get zone(): TimeZone {
    return this.#localClock.zone;
  }

  /** Whether any meter's last poll brought a readout. */
  get metersAnswer(): boolean {
    return this.#health.anyAnswers();
  }

  target(entry: MeterEntry): Target {
    return targetOf(entry, this.#aes);
  }

  latest(entry: MeterEntry): LatestReading | undefined {
    const latest = this.#recorder.latest(entry);
    // A readout from before the clock was set gets its time from its age.
    return latest && latest.utc === undefined ? { ...latest, utc: this.#health.readAt(entry.number) } : latest;
  }

  health(number: number): Health {
    return this.#health.get(number);
  }

  /** Rises, over all meters, whenever something about a meter changes. It starts again with each start-up. */
  revision(number: number): number {
    return this.#revisions[number]!;
  }

  /** Reads the meter ahead of all polls, and books the readout. */
  async readNow(number: number): Promise<void> {
    await this.#poller.pollNow(this.meters.require(number).number);
  }

  /** Books a readout that a command has read back. */
  record(number: number, readout: Uint8Array): void {
    this.#poller.record(this.meters.require(number), readout);
  }

  /** A command has changed the meter. The list follows, even at the cost of an import that is under way. */
  relocate(number: number, found: LocatedMeter): void {
    const entry = this.meters.require(number);
    const next = relocated(entry, found);
    if (next === entry) return;
    this.meters.abort();
    this.meters.save(next);
  }

  /** Call it after setting the clock. A jump is otherwise noticed within a minute. */
  checkClock(): void {
    this.#localClock.check();
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: LoggerListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  status(): LoggerStatus {
    const meters = { count: this.meters.count, revision: this.#revision, waiting: 0, ok: 0, fault: 0, silent: 0 };
    for (const number of this.meters.numbers()) meters[this.#health.state(number)]++;
    const load = this.#schedule.load();
    const wearsFlash = this.#wear.tooFast();
    return { meters, schedule: { load: Math.round(load * 1000) / 1000, overloaded: load > 1, wearsFlash } };
  }

  close(): void {
    this.#scheduler.close();
    this.#poller.close();
  }

  async #poll(number: number): Promise<void> {
    await this.#poller.pollScheduled(number);
    this.#reporter.load(this.#schedule.load());
    this.#reporter.wear(this.#wear.tooFast());
  }

  #emit(event: LoggerEvent, number: number, previous?: MeterEntry): void {
    this.#revisions[number] = ++this.#revision;
    for (const listener of this.#listeners) tolerate(() => listener(event, number, previous));
  }

  #clockChanged(jump: number | undefined): void {
    tolerate(() => {
      this.history.clockChanged();
      this.#store.events.clockChanged();
    });
    if (jump) this.#reporter.clockJumped(jump);
    this.#realign();
  }

  #zoneChanged(): void {
    this.history.zoneChanged();
    this.#realign();
  }

  #realign(): void {
    this.#schedule.realign(this.#localClock.now());
    this.#scheduler.wake();
  }

  #listChanged(change: LoggerEvent, number: number, previous: MeterEntry | undefined): void {
    const entry = this.meters.get(number);
    if (!entry) this.#forget(previous!);
    else if (change === "added") this.#poller.restart(entry);
    else this.#revise(entry, previous);
    if (entry?.interval !== previous?.interval) this.#wear.restart();
    this.#emit(change, number, previous);
    this.#scheduler.wake();
  }

  #forget(entry: MeterEntry): void {
    this.#schedule.stop(entry.number);
    this.#health.reset(entry.number);
    this.#identities.detach(entry);
    this.#store.readouts.delete(entry.number);
  }

  #revise(entry: MeterEntry, previous: MeterEntry | undefined): void {
    const differs = (name: keyof MeterEntry): boolean =>
      previous !== undefined && JSON.stringify(entry[name]) !== JSON.stringify(previous[name]);
    this.#identities.updateHistory(entry);
    // The user is most likely mending what kept the meter from being read, and wants to see the result.
    const mending = this.#health.state(entry.number) !== "ok" && !differs("source");
    if (mending || differs("address")) this.#poller.restart(entry);
    else this.#schedule.setInterval(entry.number, entry.interval, this.#localClock.now());
  }
}

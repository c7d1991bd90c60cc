import { Failure } from "../../base/failure.js";
import { HOUR, SECOND } from "../../base/time.js";
import type { Master } from "../../mbus/master/master.js";
import { type MeterEntry, NUMBER_LIMIT } from "../meters/entry.js";
import { relocated } from "../meters/relocate.js";
import { targetOf } from "../meters/target.js";
import type { LoggerParts } from "../parts.js";
import { problemOf } from "../summary/summary.js";
import { type ReadRequest, type ReadResult, readListed } from "./reader.js";

type Parts = Omit<LoggerParts, "keyDates" | "wear" | "identities" | "poller" | "scheduler">;

// A meter's stage.
/** Not looked at since start-up. The store may have a reading for the present interval. */
const UNSEEN = 0;
const POLLED = 1;
/** Silent for so long that its last reading has been copied into the coarse tiers. */
const LAST_READING_KEPT = 2;

/** Counted from the end of a meter's interval. Even the smallest board with a full list keeps readings for longer. */
const LONG_SILENCE = 6 * HOUR;

/** One poll from start to end: read the meter, record the readout, note its health and plan the next poll. */
export class Poller {
  readonly #parts: Parts;
  readonly #stage = new Uint8Array(NUMBER_LIMIT);
  #closed = false;

  constructor(parts: Parts, readAllAtStart: boolean) {
    this.#parts = parts;
    this.#stage.fill(readAllAtStart ? POLLED : UNSEEN);
  }

  /** Calls `done` however the poll ends. A caller that awaited it would hold some 45 slots of XS's heap meanwhile. */
  async pollScheduled(number: number, done: () => void): Promise<void> {
    try {
      if (!this.#resume(number)) await this.#parts.bus.run("poll", (master) => this.#read(master, number));
    } catch (error) {
      this.#failed(number, Failure.from(error));
    }
    done();
  }

  async pollNow(number: number): Promise<void> {
    try {
      await this.#parts.bus.run("user", (master) => this.#read(master, number));
    } catch (error) {
      this.#failed(number, Failure.from(error));
      throw error;
    }
  }

  /** Records a readout of the listed meter, whoever asked for it. */
  record(listed: MeterEntry, readout: Uint8Array): void {
    const { localClock, recorder, health, silentMeters, reporter, notifier } = this.#parts;
    localClock.check();
    const { entry, exchanged, problem } = recorder.record(listed, readout);
    const { number } = entry;
    const before = health.get(number);
    if (exchanged) reporter.exchanged(entry);
    else if (silentMeters.has(number)) reporter.back(number);
    if (problem !== (before.state === "fault" ? before.problem : null)) reporter.fault(number, problem);
    silentMeters.set(number, false);
    this.#stage[number] = POLLED;
    health.countRead(number);
    health.set(number, problem ? "fault" : "ok", problem);
    if (exchanged) notifier.emit("exchanged", entry.number, listed);
    notifier.emit("read", entry.number);
  }

  /** Makes the meter due at once. */
  restart(entry: MeterEntry): void {
    this.#stage[entry.number] = POLLED;
    this.#parts.schedule.start(entry.number, entry.interval);
  }

  /** A poll that this cuts short says nothing about its meter. */
  close(): void {
    this.#closed = true;
  }

  /** It has few variables, since each stays in XS's heap while the meter answers. */
  async #read(master: Master, number: number): Promise<void> {
    const request = this.#requestFor(number);
    const started = this.#parts.clock.uptime();
    let outcome: ReadResult;
    try {
      outcome = await readListed(master, request);
    } finally {
      this.#parts.schedule.setDuration(number, this.#parts.clock.uptime() - started);
    }
    this.#answered(request.entry, outcome, started);
  }

  #requestFor(number: number): ReadRequest {
    const { aes, meters, health, recorder } = this.#parts;
    const entry = meters.require(number);
    return {
      entry,
      target: targetOf(entry, aes),
      lastReadout: () => recorder.latest(entry)?.readout,
      failed: (code) => health.countError(number, code),
    };
  }

  #answered(entry: MeterEntry, outcome: ReadResult, started: number): void {
    const { clock, meters, localClock, schedule, reporter } = this.#parts;
    const { number } = entry;
    let present = meters.require(number);
    // The user may have put another meter in this place while the answer was on its way.
    if (present.address !== entry.address || present.source !== entry.source) return;
    const { readout, baud, located } = outcome;
    if (present.move) {
      present = located ? relocated(present, outcome) : { ...present, move: null };
      meters.save(present);
    }
    if (!located && baud !== entry.baud) {
      present = { ...present, baud: baud as MeterEntry["baud"] };
      meters.save(present);
      reporter.fellBack(present);
    }
    const askedAt = localClock.now() - (clock.uptime() - started);
    this.record(present, readout);
    schedule.answered(number, askedAt);
  }

  /** Skips the first poll after a restart if the present interval has its reading, which saves the meter's battery. */
  #resume(number: number): boolean {
    const { clock, meters, schedule, health, silentMeters, recorder, notifier } = this.#parts;
    if (this.#stage[number] !== UNSEEN) return false;
    this.#stage[number] = POLLED;
    const latest = recorder.summary(meters.require(number));
    const now = clock.utc();
    if (now === undefined || latest?.utc === undefined || latest.utc > now) return false;
    health.setAge(number, now - latest.utc);
    if (silentMeters.has(number)) return false;
    schedule.answered(number, latest.utc);
    if (schedule.dueAt(number) <= now) return false;
    const problem = problemOf(latest);
    health.set(number, problem ? "fault" : "ok", problem);
    notifier.emit("read", number);
    return true;
  }

  /** Never throws, and never leaves the meter due: the poller would ask for it again and again, and for no other. */
  #failed(number: number, failure: Failure): void {
    const { meters, localClock, schedule } = this.#parts;
    if (this.#closed) return;
    if (!meters.has(number)) schedule.stop(number);
    else if (failure.code === "bus-busy" || failure.code === "list-busy") schedule.postpone(number, localClock.now());
    else this.#silent(number, failure);
  }

  #silent(number: number, failure: Failure): void {
    const { store, meters, localClock, schedule, health, silentMeters, reporter, notifier } = this.#parts;
    schedule.failed(number, localClock.now(), failure.code !== "line-down");
    store.events.catching("recording a failed poll", () => {
      if (!silentMeters.has(number)) reporter.silent(number, failure);
      silentMeters.set(number, true);
      const entry = meters.require(number);
      if (this.#stage[number] !== LAST_READING_KEPT && this.#isLongSilent(entry)) this.#keepLastReading(entry);
    });
    health.set(number, "silent", failure.code);
    notifier.emit("failed", number);
  }

  #isLongSilent({ number, interval }: MeterEntry): boolean {
    return (this.#parts.health.silence(number) - interval) * SECOND >= LONG_SILENCE;
  }

  /** The meter may never answer again, and by the time it is exchanged its readings may have been overwritten. */
  #keepLastReading({ number, source }: MeterEntry): void {
    if (source !== null) this.#parts.history.archiveLatest(source);
    this.#stage[number] = LAST_READING_KEPT;
  }
}

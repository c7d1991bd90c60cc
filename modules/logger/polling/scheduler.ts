import { SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { LoggerParts } from "../parts.js";

/** How long a jump of the clock can go unnoticed. */
const LONGEST_SLEEP = 60 * SECOND;
const PAUSE_FOR_HEAP = 100;

/** Returns the function that gives the room back, or undefined if the heap has none for a poll now. */
export type ReservePoll = () => (() => void) | undefined;

type Parts = Pick<LoggerParts, "clock" | "localClock" | "schedule" | "wear" | "reporter" | "poller">;

/** Polls whichever meter is due, one at a time, and sleeps in between. */
export class Scheduler {
  readonly #parts: Parts;
  readonly #reserve: ReservePoll;
  #timer: Timer | undefined;
  #state: "idle" | "polling" | "closed" = "idle";

  constructor(parts: Parts, reserve: ReservePoll = () => () => undefined) {
    this.#reserve = reserve;
    this.#parts = parts;
  }

  /** Looks at the schedule again, once the event loop has had a turn. */
  wake(): void {
    if (this.#state === "idle") this.#sleep(0);
  }

  /** Call it when the clock has jumped or the time zone has changed. */
  realign(): void {
    this.#parts.schedule.realign(this.#parts.localClock.now());
    this.wake();
  }

  close(): void {
    this.#state = "closed";
    this.#timer?.cancel();
  }

  #sleep(milliseconds: number): void {
    this.#timer?.cancel();
    this.#timer = this.#parts.clock.after(milliseconds, () => this.#step());
  }

  #step(): void {
    const { localClock, schedule } = this.#parts;
    localClock.check();
    const number = schedule.first();
    const wait = number ? schedule.dueAt(number) - localClock.now() : LONGEST_SLEEP;
    if (wait > 0) this.#sleep(Math.min(Math.ceil(wait), LONGEST_SLEEP));
    else this.#poll(number);
  }

  #poll(number: number): void {
    const release = this.#reserve();
    if (!release) {
      this.#sleep(PAUSE_FOR_HEAP);
      return;
    }
    this.#timer?.cancel();
    this.#state = "polling";
    void this.#parts.poller.pollScheduled(number, () => this.#polled(release));
  }

  #polled(release: () => void): void {
    release();
    const { reporter, schedule, wear } = this.#parts;
    reporter.load(schedule.load());
    reporter.wear(wear.tooFast());
    if (this.#state !== "polling") return;
    this.#state = "idle";
    this.wake();
  }
}

import { SECOND } from "../../base/time.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { LocalClock } from "../time/local-clock.js";
import type { Schedule } from "./schedule.js";

/** How long a jump of the clock can go unnoticed. */
const LONGEST_SLEEP = 60 * SECOND;

interface Parts {
  readonly clock: Clock;
  readonly localClock: LocalClock;
  readonly schedule: Schedule;
  /** Polls the meter and plans its next slot. Never rejects. */
  poll(number: number): Promise<void>;
}

/** Polls whichever meter is due, one at a time, and sleeps in between. */
export class Scheduler {
  readonly #parts: Parts;
  #timer: Timer | undefined;
  #state: "idle" | "polling" | "closed" = "idle";

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Looks at the schedule again, once the event loop has had a turn. */
  wake(): void {
    if (this.#state === "idle") this.#sleep(0);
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
    else void this.#poll(number);
  }

  async #poll(number: number): Promise<void> {
    this.#timer?.cancel();
    this.#state = "polling";
    await this.#parts.poll(number);
    if (this.#state !== "polling") return;
    this.#state = "idle";
    this.wake();
  }
}

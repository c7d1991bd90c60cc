import Time from "time";
import SdkTimer from "timer";
import { DAY, SECOND } from "../base/time.js";
import type { Clock, Timer } from "../platform/clock.js";
import { uptime } from "./engine.js";

/** The chip keeps its time through a restart, but counts from 1970 after a loss of power. */
const EARLIEST_REAL_TIME = Date.UTC(2025, 0, 1);
/** The SDK's timers count in 31 bits. */
const LONGEST_TIMER = DAY;

export class XsClock implements Clock {
  #utcOffset: number | undefined;

  constructor(systemTime = Date.now()) {
    if (systemTime >= EARLIEST_REAL_TIME) this.#utcOffset = systemTime - uptime();
  }

  uptime(): number {
    return uptime();
  }

  utc(): number | undefined {
    return this.#utcOffset === undefined ? undefined : Math.floor(this.#utcOffset + uptime());
  }

  setUtc(milliseconds: number): void {
    this.#utcOffset = milliseconds - uptime();
    // For the next restart.
    Time.set(Math.round(milliseconds / SECOND));
  }

  after(milliseconds: number, callback: () => void): Timer {
    return new Alarm(uptime() + milliseconds, callback);
  }
}

class Alarm implements Timer {
  readonly #due: number;
  readonly #callback: () => void;
  #timer: SdkTimer | undefined;

  constructor(due: number, callback: () => void) {
    this.#due = due;
    this.#callback = callback;
    this.#arm();
  }

  cancel(): void {
    SdkTimer.clear(this.#timer);
    this.#timer = undefined;
  }

  /** Never 0 ms: a chain of those would starve the sockets, and the idle task. */
  #arm(): void {
    const wait = Math.min(Math.max(Math.ceil(this.#due - uptime()), 1), LONGEST_TIMER);
    this.#timer = SdkTimer.set(() => this.#ring(), wait);
  }

  /** The SDK counts in whole ticks, so its timers can be early. */
  #ring(): void {
    this.#timer = undefined;
    if (uptime() < this.#due) this.#arm();
    else this.#callback();
  }
}

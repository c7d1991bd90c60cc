import type { Clock, Timer } from "../modules/platform/clock.js";

// The one way to learn that every pending promise has settled; Node.js has it.
declare function setImmediate(callback: () => void): unknown;

interface PendingTimer {
  readonly at: number;
  readonly callback: () => void;
}

/** A virtual clock: time advances straight to the next timer, so that a year passes in seconds. */
export class VirtualClock implements Clock {
  #now = 0;
  #utcOffset: number | undefined;
  /** The next timer is last. */
  readonly #timers: PendingTimer[] = [];

  constructor(utc?: number) {
    this.#utcOffset = utc;
  }

  uptime(): number {
    return this.#now;
  }

  utc(): number | undefined {
    return this.#utcOffset === undefined ? undefined : this.#utcOffset + this.#now;
  }

  setUtc(milliseconds: number): void {
    this.#utcOffset = milliseconds - this.#now;
  }

  after(milliseconds: number, callback: () => void): Timer {
    const timer = { at: this.#now + Math.max(0, milliseconds), callback };
    let place = this.#timers.length;
    while (place > 0 && this.#timers[place - 1]!.at <= timer.at) place--;
    this.#timers.splice(place, 0, timer);
    return {
      cancel: () => {
        const index = this.#timers.lastIndexOf(timer);
        if (index >= 0) this.#timers.splice(index, 1);
      },
    };
  }

  /** Lets the given time pass. */
  advance(milliseconds: number): Promise<void> {
    return this.run(new Promise((resolve) => this.after(milliseconds, resolve)));
  }

  /** Lets time pass until the work has settled, and returns its result. */
  async run<T>(work: Promise<T>): Promise<T> {
    let settled = false;
    const settle = (): void => {
      settled = true;
    };
    work.then(settle, settle);
    for (;;) {
      await new Promise<void>((resolve) => setImmediate(resolve));
      if (settled) return work;
      const timer = this.#timers.pop();
      if (!timer) throw new Error("The work waits for something that no timer will bring.");
      this.#now = timer.at;
      timer.callback();
    }
  }
}

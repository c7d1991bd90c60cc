import { SECOND } from "../base/time.js";
import { tolerate } from "../base/tolerate.js";
import type { Timer } from "../platform/clock.js";
import type { Watchdog } from "../platform/system.js";
import { type Context, logEvent } from "./context.js";

const FEED_INTERVAL = 5 * SECOND;
/** Far above the longest that the flash keeps the event loop waiting. */
const TIMEOUT = 60 * SECOND;

/** Feeds the watchdog from a timer, which a hung event loop never runs, and only while the bus makes progress. */
export class WatchdogFeeder {
  readonly #context: Context;
  readonly #watchdog: Watchdog;
  #timer: Timer | undefined;
  #starving = false;

  constructor(context: Context, watchdog: Watchdog) {
    this.#context = context;
    this.#watchdog = watchdog;
    this.#tick();
  }

  close(): void {
    this.#timer?.cancel();
  }

  #tick(): void {
    this.#timer = this.#context.clock.after(FEED_INTERVAL, () => this.#tick());
    const stalled = this.#context.busStalled();
    if (!stalled) this.#watchdog.feed(TIMEOUT);
    else if (!this.#starving) {
      logEvent(this.#context, "bus-stalled", "The bus task hangs. Unless it recovers, the device restarts.");
      tolerate(() => this.#context.store.flush());
    }
    this.#starving = stalled;
  }
}

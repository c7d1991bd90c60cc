import { SECOND } from "../base/time.js";
import type { Timer } from "../platform/clock.js";
import type { Watchdog } from "../platform/system.js";
import { saveReadouts } from "./boot-state.js";
import { logEvent, type SystemContext } from "./context.js";

const FEED_INTERVAL = 5 * SECOND;
/** Far above the longest that the flash keeps the event loop waiting. */
const TIMEOUT = 60 * SECOND;

/** Feeds the watchdog from a timer, which a hung event loop never runs, and only while the bus makes progress. */
export class WatchdogFeeder {
  readonly #context: SystemContext;
  readonly #watchdog: Watchdog;
  #timer: Timer | undefined;
  #wasStalled = false;

  constructor(context: SystemContext, watchdog: Watchdog) {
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
    else if (!this.#wasStalled) {
      logEvent(this.#context, "bus-stalled", "The bus task hangs. Unless it recovers, the device restarts.");
      saveReadouts(this.#context);
    }
    this.#wasStalled = stalled;
  }
}

import { DAY } from "../../base/time.js";
import type { Clock } from "../../platform/clock.js";
import type { SectorAllocator } from "../../storage/sector-allocator.js";

/** What NOR flash is commonly rated for. */
const RATED_ERASES = 100_000;
const TEN_YEARS_IN_DAYS = 3653;

/** Watches how fast the worst sector wears. It measures, since an estimate would have to know all that is written. */
export class WearMonitor {
  readonly #pool: SectorAllocator;
  readonly #clock: Clock;
  #dayStart = 0;
  #erasesAtDayStart = 0;
  #tooFastYesterday = false;

  constructor(pool: SectorAllocator, clock: Clock) {
    this.#pool = pool;
    this.#clock = clock;
    this.restart();
  }

  /** Whether today or yesterday has used more than a day's share of what is left for the next ten years. */
  tooFast(): boolean {
    const erases = this.#pool.maxErases;
    // The count moves in whole erases, so one is no rate yet.
    const dailyShare = Math.max(1, (RATED_ERASES - erases) / TEN_YEARS_IN_DAYS);
    const tooFastToday = erases - this.#erasesAtDayStart > dailyShare;
    if (this.#clock.uptime() - this.#dayStart >= DAY) this.#beginDay(tooFastToday);
    return tooFastToday || this.#tooFastYesterday;
  }

  /** What was measured under another schedule says nothing about this one. */
  restart(): void {
    this.#beginDay(false);
  }

  #beginDay(tooFastYesterday: boolean): void {
    this.#dayStart = this.#clock.uptime();
    this.#erasesAtDayStart = this.#pool.maxErases;
    this.#tooFastYesterday = tooFastYesterday;
  }
}

import { SECOND, utcAtStart } from "../../base/time.js";
import type { Clock } from "../../platform/clock.js";
import type { Settings } from "../../storage/settings.js";
import { ZONE_SECTION } from "./settings.js";
import { TimeZone } from "./zone.js";

/** Less than this is drift that NTP corrects. */
const JUMP = 5 * SECOND;

export interface LocalClockListener {
  /** `jump` is by how much, and undefined when the clock was first set. */
  clockChanged(jump: number | undefined): void;
  zoneChanged(): void;
}

/** The time and the zone that the logger goes by. It notices when either changes. */
export class LocalClock {
  readonly #clock: Clock;
  readonly #listener: LocalClockListener;
  #zone: TimeZone;
  /** UTC less uptime, when last looked at. */
  #offset: number | undefined;

  constructor(clock: Clock, settings: Settings, listener: LocalClockListener) {
    this.#clock = clock;
    this.#listener = listener;
    this.#zone = new TimeZone(settings.get(ZONE_SECTION).timeZone);
    this.#offset = utcAtStart(clock);
    settings.subscribe(ZONE_SECTION, () => {
      this.#zone = new TimeZone(settings.get(ZONE_SECTION).timeZone);
      listener.zoneChanged();
    });
  }

  get zone(): TimeZone {
    return this.#zone;
  }

  /** UTC, or the uptime while that is unknown. */
  now(): number {
    return this.#clock.utc() ?? this.#clock.uptime();
  }

  check(): void {
    const before = this.#offset;
    const offset = utcAtStart(this.#clock);
    this.#offset = offset;
    if (offset === undefined) return;
    if (before === undefined) this.#listener.clockChanged(undefined);
    else if (Math.abs(offset - before) >= JUMP) this.#listener.clockChanged(offset - before);
  }
}

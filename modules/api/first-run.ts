import type { ScanSession } from "../logger/scan-session.js";
import { ZONE_SECTION } from "../logger/time/settings.js";
import type { Settings } from "../storage/settings.js";

/** The logger's part of set-up. It comes with the same request, because the phone may lose the device right after. */
export class FirstRun {
  readonly #settings: Settings;
  readonly #scanSession: ScanSession;

  constructor(settings: Settings, scanSession: ScanSession) {
    this.#settings = settings;
    this.#scanSession = scanSession;
  }

  /** Undefined until a zone has been chosen. */
  get timeZoneName(): string | undefined {
    return this.#settings.has(ZONE_SECTION) ? this.#settings.get(ZONE_SECTION).timeZoneName : undefined;
  }

  /** Checks the choices now, and returns the function that applies them. */
  prepare(zone: unknown, scan: boolean): () => void {
    if (zone !== undefined) this.#settings.check(ZONE_SECTION, zone);
    return () => {
      if (zone !== undefined) this.#settings.update(ZONE_SECTION, zone);
      if (scan && this.#scanSession.status().state !== "running") this.#scanSession.start({});
    };
  }
}

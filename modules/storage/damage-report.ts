import { frozen } from "../base/frozen.js";
import type { Clock } from "../platform/clock.js";
import type { EventLog } from "./events.js";

/** By area. A sector whose header is damaged has none. */
// biome-ignore format: a row
const CONTENTS = frozen([
  "unknown", "settings", "readouts", "events", "catalog", "catalog", "readings", "daily", "monthly", "settings",
]);

/** Logs the damage that the store finds. It waits for a turn of its own, since damage is found in the middle of writes. */
export class DamageReport {
  /** Values that were taken from their second copy since the start. */
  repaired = 0;
  readonly #clock: Clock;
  readonly #owner: { readonly events: EventLog };
  /** A bit for each area whose damage is still to be logged. */
  #areas = 0;
  #repairsLogged = 0;
  #isScheduled = false;

  /** The owner's event log need not exist yet. */
  constructor(clock: Clock, owner: { readonly events: EventLog }) {
    this.#clock = clock;
    this.#owner = owner;
  }

  addDamage(area: number): void {
    this.#areas |= 1 << area;
    this.#schedule();
  }

  addRepair(): void {
    this.repaired++;
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#isScheduled) this.#clock.after(0, () => this.#log());
    this.#isScheduled = true;
  }

  #log(): void {
    const events: EventLog | undefined = this.#owner.events;
    const areas = this.#areas;
    const count = this.repaired - this.#repairsLogged;
    this.#isScheduled = false;
    this.#areas = 0;
    this.#repairsLogged = this.repaired;
    // A store that refused to open has no log, and has thrown its own error.
    if (!events) return;
    CONTENTS.forEach((contents, area) => {
      if (!(areas & (1 << area))) return;
      const message = `A sector of the flash is damaged (contents: ${contents}). Only settings, the meter list and the catalog have a second copy.`;
      events.add("store-damaged", message, { contents });
    });
    if (count)
      events.add("store-repaired", `${count} damaged entries were restored from their second copy.`, { count });
  }
}

import { DAY } from "../../base/time.js";
import type { Clock, Timer } from "../../platform/clock.js";
import { readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import type { Settings } from "../../storage/settings.js";
import type { Store } from "../../storage/store.js";
import type { TimeZone } from "../time/zone.js";
import type { History } from "./history.js";
import { BILLING_SECTION, keyDatesIn } from "./key-dates.js";
import { BOUNDARY_TOLERANCE } from "./periods.js";
import { around, first, neighbours, type StoredSample } from "./sample.js";

/** How far from a key date a reading is of use for an estimate, beside the month-ends. */
const REACH = 32 * DAY;
const STEPS_PER_TURN = 32;

interface Parts {
  readonly clock: Clock;
  readonly store: Store;
  readonly settings: Settings;
  readonly history: History;
  readonly zone: () => TimeZone;
}

/**
 * Tells the history the key dates. For one that is named after it has passed, it copies the daily values to the monthly
 * tier before they are evicted. It works in the background, and starts again after a restart until it has finished.
 */
export class KeyDateCopier {
  readonly #parts: Parts;
  #timer: Timer | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.settings.subscribe(BILLING_SECTION, () => this.#start());
    this.#start();
  }

  close(): void {
    this.#timer?.cancel();
  }

  #start(): void {
    const { settings, store, history } = this.#parts;
    const { keyDates } = settings.get(BILLING_SECTION);
    this.close();
    history.setKeyDates(keyDates);
    if (keyDates !== (readDocument(store.documents, KEY.copiedKeyDates) ?? "")) this.#resume(this.#copyAll(keyDates));
  }

  #resume(work: Generator<undefined, void>): void {
    const { clock, store } = this.#parts;
    this.#timer = clock.after(0, () =>
      store.events.catching("keeping key dates", () => {
        for (let step = 0; step < STEPS_PER_TURN; step++) if (work.next().done) return;
        this.#resume(work);
      }),
    );
  }

  *#copyAll(keyDates: string): Generator<undefined, void> {
    const { history, store, zone } = this.#parts;
    const range = { from: Infinity, to: 0 };
    for (const sample of history.search("daily")) {
      if (sample?.utc !== undefined) {
        range.from = Math.min(range.from, sample.utc - BOUNDARY_TOLERANCE);
        range.to = Math.max(range.to, sample.utc + DAY);
      }
      yield undefined;
    }
    for (const utc of range.to ? keyDatesIn(keyDates, zone(), range) : []) {
      for (let source = 1; source < history.sourceLimit; source++) {
        if (history.physicalMeter(source)) yield* this.#copy(source, utc);
      }
    }
    writeDocument(store.documents, KEY.copiedKeyDates, keyDates);
  }

  *#copy(source: number, utc: number): Generator<undefined, void> {
    const { history } = this.#parts;
    if (first(history.search("monthly", source, around(utc, BOUNDARY_TOLERANCE)))) return yield undefined;
    const near = yield* this.#dailyAround(source, utc, BOUNDARY_TOLERANCE);
    for (const sample of near.length ? near : yield* this.#dailyAround(source, utc, REACH)) {
      const copies = history.keyDateCopies.search(source, around(utc, REACH));
      if (!first(copies, (copy) => copy.utc === sample.utc)) history.keyDateCopies.append(sample, sample.utc!);
    }
  }

  *#dailyAround(source: number, utc: number, reach: number): Generator<undefined, StoredSample[]> {
    const { history } = this.#parts;
    const isMisdated = history.misdatedIn("daily");
    return yield* neighbours(history.search("daily", source, around(utc, reach)), utc, isMisdated);
  }
}

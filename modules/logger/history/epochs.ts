import { SECOND, uptimeSeconds, utcAtStart } from "../../base/time.js";
import type { Clock } from "../../platform/clock.js";
import { ByteReader, ByteWriter } from "../../storage/bytes.js";
import { knownSeconds } from "../../storage/known-time.js";
import type { MirroredTable } from "../../storage/mirrored-table.js";

export const EPOCHS_KEY = 0;
/** Room for the starts of about 290 runs. */
const MAX_BYTES = 2048;

/**
 * Numbers the runs in which readings were taken without a clock. When the clock is set, one write of the run's start
 * gives all of them their time. Stored are the last number given, then pairs of number and start, the newest first.
 */
export class Epochs {
  readonly #table: MirroredTable;
  readonly #clock: Clock;
  #waiting = 0;
  #cachedEpoch = 0;
  #cachedStart: number | undefined;

  constructor(table: MirroredTable, clock: Clock) {
    this.#table = table;
    this.#clock = clock;
  }

  /** This run's epoch while it has readings that wait for the clock, else 0. */
  get waiting(): number {
    return this.#waiting;
  }

  /** The present, as a sample is stamped with it. */
  now(): { epoch: number; seconds: number; utc: number | undefined } {
    this.settle();
    const seconds = knownSeconds(this.#clock);
    if (seconds !== undefined) return { epoch: 0, seconds, utc: seconds * SECOND };
    if (!this.#waiting) {
      const stored = this.#stored();
      const epoch = stored.varint() + 1;
      this.#table.force(EPOCHS_KEY, new ByteWriter().varint(epoch).bytes(stored.rest()).finish());
      this.#waiting = epoch;
    }
    return { epoch: this.#waiting, seconds: uptimeSeconds(this.#clock), utc: undefined };
  }

  /** Dates the waiting readings if the clock has become known. */
  settle(): void {
    if (!this.#waiting || knownSeconds(this.#clock) === undefined) return;
    const start = Math.round(utcAtStart(this.#clock)! / SECOND);
    const stored = this.#stored();
    const writer = new ByteWriter().varint(stored.varint()).varint(this.#waiting).varint(start);
    while (stored.offset < Math.min(stored.source.length, MAX_BYTES)) {
      writer.varint(stored.varint()).varint(stored.varint());
    }
    this.#table.force(EPOCHS_KEY, writer.finish());
    this.#waiting = 0;
    this.#cachedEpoch = 0;
  }

  /** UTC for a time in an epoch, both in milliseconds. Undefined if that run never learnt the time. */
  utcOf(epoch: number, time: number): number | undefined {
    if (!epoch) return time;
    if (epoch !== this.#cachedEpoch) this.#cachedStart = this.#startOf(epoch);
    this.#cachedEpoch = epoch;
    return this.#cachedStart === undefined ? undefined : this.#cachedStart * SECOND + time;
  }

  /** Milliseconds since a sample was taken, if that can be told. */
  ageOf({ epoch, seconds, utc }: { epoch: number; seconds: number; utc: number | undefined }): number | undefined {
    if (epoch && epoch === this.#waiting) return this.#clock.uptime() - seconds * SECOND;
    const now = knownSeconds(this.#clock);
    return now === undefined || utc === undefined ? undefined : now * SECOND - utc;
  }

  #startOf(epoch: number): number | undefined {
    const stored = this.#stored();
    stored.varint();
    while (stored.offset < stored.source.length) {
      const found = stored.varint() === epoch;
      const start = stored.varint();
      if (found) return start;
    }
    return undefined;
  }

  #stored(): ByteReader {
    return new ByteReader(this.#table.get(EPOCHS_KEY) ?? new Uint8Array(0));
  }
}

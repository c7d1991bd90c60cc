import { MINUTE, SECOND } from "../../base/time.js";
import type { Clock } from "../../platform/clock.js";
import { readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import { knownSeconds } from "../../storage/known-time.js";
import type { Documents } from "../../storage/store.js";
import { PERIODS, type TierName } from "./periods.js";
import type { Position, StoredSample } from "./sample.js";

const SMALLEST_JUMP = 10 * MINUTE;
/** How nearly one jump has to undo another, given that clocks are also set by hand. */
const UNDO_TOLERANCE = 5 * MINUTE;
const MAX_DETOURS = 8;

type Ends = Readonly<Record<TierName, Position>>;

/** Where the tiers ended, and what the clock showed, at one end of the time between two jumps. */
interface Mark {
  readonly ends: Ends;
  readonly utc: number;
}

interface Departure extends Mark {
  /** By how much the clock was off from here on. */
  readonly jump: number;
}

type Detour = readonly [start: Departure, end: Mark];

/** A detour as one tier sees it. A search holds these while it runs, and a tuple takes less heap than an object. */
type Stretch = readonly [after: Position, last: Position, from: number, to: number];

interface Stored {
  /** The last jump, unless it undid another. */
  readonly open?: Departure;
  readonly detours: readonly Detour[];
}

/** Notices detours of the clock: a jump, and a next one that undoes it. The times in between were wrong. */
export class ClockJumps {
  readonly #documents: Documents;
  readonly #clock: Clock;
  readonly #ends: () => Ends;
  /** UTC less uptime, when last looked at. */
  #offset: number | undefined;

  constructor(documents: Documents, clock: Clock, ends: () => Ends) {
    this.#documents = documents;
    this.#clock = clock;
    this.#ends = ends;
    this.check();
  }

  check(): void {
    if (knownSeconds(this.#clock) === undefined) return;
    const utc = this.#clock.utc()!;
    const offset = utc - this.#clock.uptime();
    const jump = offset - (this.#offset ?? offset);
    this.#offset = offset;
    if (Math.abs(jump) < SMALLEST_JUMP) return;
    const { open, detours } = this.#stored();
    const ends = this.#ends();
    const stored: Stored =
      open && Math.abs(open.jump + jump) < UNDO_TOLERANCE
        ? { detours: [...detours.slice(1 - MAX_DETOURS), [open, { ends, utc: utc - jump }]] }
        : { open: { ends, utc, jump }, detours };
    writeDocument(this.#documents, KEY.clockJumps, stored);
  }

  /** A test for samples that were taken on a detour. Their time tells them from copies of earlier ones made then. */
  misdatedIn(tier: TierName): (sample: StoredSample) => boolean {
    const { tolerance } = Object.values(PERIODS).find((period) => period.tier === tier)!;
    const stretches = this.#stored()
      .detours.filter((detour) => !isBearable(detour, tolerance))
      .map(([start, end]): Stretch => [start.ends[tier], end.ends[tier], start.utc, end.utc]);
    return (sample) => stretches.some((stretch) => isWithin(sample, stretch));
  }

  #stored(): Stored {
    return readDocument<Stored>(this.#documents, KEY.clockJumps) ?? { detours: [] };
  }
}

/** A time that is off by less than the tolerance is better than none, unless a right one is as near. */
function isBearable([start, end]: Detour, tolerance: number): boolean {
  return Math.abs(start.jump) < tolerance && end.utc - start.utc > tolerance;
}

/** A sample's time is rounded down to the second. */
function isWithin({ position, utc = 0 }: StoredSample, [after, last, from, to]: Stretch): boolean {
  return position > after && position <= last && utc > from - SECOND && utc <= to;
}

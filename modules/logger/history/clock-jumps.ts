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
const MAX_WRONG_SPANS = 8;

type Ends = Readonly<Record<TierName, Position>>;

/** Where the tiers ended, and what the clock showed, at one end of the time between two jumps. */
interface Mark {
  readonly ends: Ends;
  readonly utc: number;
}

interface JumpMark extends Mark {
  /** By how much the clock was off from here on. */
  readonly jump: number;
}

type WrongSpan = readonly [start: JumpMark, end: Mark];

/** A WrongSpan for one tier. A search holds these while it runs, and a tuple takes less heap than an object. */
type TierSpan = readonly [after: Position, last: Position, from: number, to: number];

interface Stored {
  /** The last jump, unless it undid another. */
  readonly open?: JumpMark;
  /** The name is part of the format. */
  readonly detours: readonly WrongSpan[];
}

/** Remembers when the clock was wrong: from a jump to the next one, if that undoes it. */
export class ClockJumps {
  readonly #documents: Documents;
  readonly #clock: Clock;
  readonly #ends: () => Ends;
  /** UTC less uptime, when last looked at. */
  #offset: number | undefined;
  /** Mostly there is none, and then the document need not be read. */
  #hasSpans: boolean;

  constructor(documents: Documents, clock: Clock, ends: () => Ends) {
    this.#documents = documents;
    this.#clock = clock;
    this.#ends = ends;
    this.#hasSpans = this.#stored().detours.length > 0;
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
        ? { detours: [...detours.slice(1 - MAX_WRONG_SPANS), [open, { ends, utc: utc - jump }]] }
        : { open: { ends, utc, jump }, detours };
    this.#hasSpans = stored.detours.length > 0;
    writeDocument(this.#documents, KEY.clockJumps, stored);
  }

  /** A test for samples that were taken while the clock was wrong. Copies of earlier ones differ in their time. */
  misdatedIn(tier: TierName): (sample: StoredSample) => boolean {
    if (!this.#hasSpans) return never;
    const { tolerance } = Object.values(PERIODS).find((period) => period.tier === tier)!;
    const spans = this.#stored()
      .detours.filter((span) => !isTolerable(span, tolerance))
      .map(([start, end]): TierSpan => [start.ends[tier], end.ends[tier], start.utc, end.utc]);
    return (sample) => spans.some((span) => isWithin(sample, span));
  }

  #stored(): Stored {
    return readDocument<Stored>(this.#documents, KEY.clockJumps) ?? { detours: [] };
  }
}

function never(): boolean {
  return false;
}

/** A time that is off by less than the tolerance is better than none, unless a right one is as near. */
function isTolerable([start, end]: WrongSpan, tolerance: number): boolean {
  return Math.abs(start.jump) < tolerance && end.utc - start.utc > tolerance;
}

/** A sample's time is rounded down to the second. */
function isWithin({ position, utc = 0 }: StoredSample, [after, last, from, to]: TierSpan): boolean {
  return position > after && position <= last && utc > from - SECOND && utc <= to;
}

import type { Decimal } from "../base/decimal.js";
import { DAY, MINUTE } from "../base/time.js";
import { MAX_COPIES } from "../logger/history/periods.js";
import { stepOverRollover } from "../logger/history/rollover.js";
import type { TimeRange } from "../logger/history/sample.js";

/** A counter's value at a time. */
export interface Point {
  readonly source: number;
  readonly generation: number;
  readonly utc: number;
  readonly value: Decimal;
  readonly rollover: Decimal | undefined;
}

/** What happened to a counter. `reset` is a fall that nothing explains. */
export type Note = "rollover" | "rewritten" | "exchanged" | "reset";

/** A reading counts as nearer to a boundary only by this margin, since the times of polls vary. */
const CLEARLY_NEARER = 5 * MINUTE;

/** A month with the tolerance at both its ends. */
const LONGEST_MONTH = 34 * DAY;

/** Adds up the steps of a counter that belong to one period. */
export class PeriodTotal implements TimeRange {
  readonly from: number;
  readonly to: number;
  /** Null if no step could be measured. */
  amount: Decimal | null = null;
  first: Point | undefined;
  last: Point | undefined;
  notes: Note[] = [];
  readonly #tolerance: number;
  /** Within a month from `#stepsSince`. */
  #steps = 0;
  #stepsSince = 0;
  #interrupted = false;
  /** The clock was set back from within the period to well before it, so the readings so far were dated too late. */
  #datedTooLate = false;

  constructor(from: number, to: number, tolerance: number) {
    this.from = from;
    this.to = to;
    this.#tolerance = tolerance;
  }

  /** Whether the amount covers the period from end to end. */
  get complete(): boolean {
    return this.amount !== null && !this.#interrupted && this.#reachesBothEnds();
  }

  /** A step belongs to the period of its middle, unless it reaches far into another: then it is a gap in both. */
  addStep(start: Point, end: Point): void {
    if (end.utc < start.utc - this.#tolerance) {
      if (start === this.last && start.utc < this.to) this.#datedTooLate = !this.#isNear(end);
      return;
    }
    const middle = (start.utc + end.utc) / 2;
    if (middle < this.from || middle >= this.to || !this.#isNear(start) || !this.#isNear(end)) return;
    if (!this.last || this.#startsBetterPass(start)) this.#begin(start);
    else if (this.#isClosedTo(start, end)) return;
    this.#add(this.last!, end);
    this.last = end;
  }

  /** A clock that is set back passes a boundary twice. The first pass counts, unless the second comes clearly nearer. */
  #startsBetterPass(start: Point): boolean {
    if (!this.#repeats(start) || start.utc > this.from + this.#tolerance) return false;
    return this.#datedTooLate || isNearer(start, this.first!, this.from);
  }

  #isClosedTo(start: Point, end: Point): boolean {
    const { utc } = this.last!;
    if (isNearer(end, this.last!, this.to)) return false;
    return utc >= this.to || (this.#repeats(start) && !this.#datedTooLate && utc >= this.to - this.#tolerance);
  }

  #repeats(start: Point): boolean {
    return start !== this.last && start.utc < this.last!.utc;
  }

  #begin(start: Point): void {
    this.first = start;
    this.last = start;
    this.amount = null;
    this.notes = [];
    this.#steps = 0;
    this.#stepsSince = start.utc;
    this.#interrupted = false;
    this.#datedTooLate = false;
  }

  #add(start: Point, end: Point): void {
    const { step, note } = measure(start, end);
    if (note && !this.notes.includes(note)) this.notes.push(note);
    if (step) this.amount = this.amount ? this.amount.plus(step) : step;
    if (end.utc - this.#stepsSince > LONGEST_MONTH) {
      this.#steps = 0;
      this.#stepsSince = start.utc;
    }
    // After so many copies the tier has kept no more falls, and a long step may hide some.
    const doubtful = ++this.#steps >= MAX_COPIES && (this.notes.includes("rollover") || this.notes.includes("reset"));
    if ((!step || doubtful) && Math.abs(end.utc - start.utc) >= this.#tolerance) this.#interrupted = true;
  }

  #isNear({ utc }: Point): boolean {
    return utc > this.from - this.#tolerance && utc < this.to + this.#tolerance;
  }

  #reachesBothEnds(): boolean {
    return this.first!.utc <= this.from + this.#tolerance && this.last!.utc >= this.to - this.#tolerance;
  }
}

export function isNearer(one: Point, other: Point, boundary: number): boolean {
  return Math.abs(one.utc - boundary) + CLEARLY_NEARER < Math.abs(other.utc - boundary);
}

export function measure(start: Point, end: Point): { step?: Decimal; note?: Note } {
  if (start.source !== end.source) return { note: "exchanged" };
  if (start.generation !== end.generation) return { note: "rewritten" };
  const difference = end.value.minus(start.value);
  if (difference.coefficient >= 0n) return { step: difference };
  const step = stepOverRollover(start.value, end.value, start.rollover);
  return step ? { step, note: "rollover" } : { note: "reset" };
}

import { Decimal } from "../base/decimal.js";
import { BOUNDARY_TOLERANCE } from "../logger/history/periods.js";
import type { Basis } from "./basis.js";
import { isNearer, measure, type Point } from "./period-total.js";

/** A point, and what the counter has advanced by then. Only differences of `advance` have a meaning. */
export interface Mark {
  readonly point: Point;
  readonly advance: Decimal;
}

/** A counter at a boundary. With `partial`, its first or last known value stands in. */
export interface BoundaryValue extends Mark {
  readonly basis: Basis;
}

/**
 * Finds a counter's value at one moment. The result depends on that moment alone, and not on the period that it starts
 * or ends. That is why the totals of adjacent periods add up.
 */
export class Boundary {
  readonly utc: number;
  /** The closest points around the moment. One is missing if the moment lies outside the counter's history. */
  before: Mark | undefined;
  after: Mark | undefined;
  #nearest: Mark | undefined;
  #nearestBasis: Basis = "read";

  constructor(utc: number) {
    this.utc = utc;
  }

  /** Whether a reading or a stored value stands for the moment, so that no other point can change the result. */
  get isSettled(): boolean {
    return this.#nearest !== undefined;
  }

  /** Takes the readings in the order of their logging. A clock that was set back passes the moment more than once. */
  addReading(previous: Mark | undefined, mark: Mark): void {
    const { utc, before, after } = this;
    const time = mark.point.utc;
    if (Math.abs(time - utc) <= BOUNDARY_TOLERANCE) this.#offer(mark, "read");
    if (time <= utc) {
      if (!before || !after) this.#enclose(mark, undefined);
    } else if (!previous) this.after = mark;
    else if (previous.point.utc <= utc) {
      if (!before || !after || time - previous.point.utc <= after.point.utc - before.point.utc) {
        this.#enclose(previous, mark);
      }
    }
  }

  /** Takes a further point once all readings are in, unless it contradicts those around it. */
  narrow(point: Point, basis: Basis): void {
    const mark = markBetween(this.before, point, this.after);
    if (!mark) return;
    if (point.utc <= this.utc) this.before = mark;
    else this.after = mark;
    if (Math.abs(point.utc - this.utc) <= BOUNDARY_TOLERANCE) this.#offer(mark, basis);
  }

  /** Undefined if the counter has no point at all. */
  value(): BoundaryValue | undefined {
    const { before, after } = this;
    const known = this.#nearest ?? before ?? after;
    if (this.#nearest) return { point: known!.point, advance: known!.advance, basis: this.#nearestBasis };
    return (before && after && estimate(before, after, this.utc)) ?? (known && { ...known, basis: "partial" });
  }

  #enclose(before: Mark, after: Mark | undefined): void {
    this.before = before;
    this.after = after;
  }

  /** Of two passes the later counts, since the clock was presumably corrected, unless the earlier is clearly nearer. */
  #offer(mark: Mark, basis: Basis): void {
    const { utc } = this;
    const { point } = mark;
    const best = this.#nearest?.point;
    const isLaterPass = best && point.utc <= best.utc;
    if (best && (isLaterPass ? isNearer(best, point, utc) : Math.abs(point.utc - utc) >= Math.abs(best.utc - utc)))
      return;
    this.#nearest = mark;
    this.#nearestBasis = basis;
  }
}

/** Whether the point lies between the two in time, and splits their step without changing its sum. */
export function splitsStep(start: Point, point: Point, end: Point): boolean {
  if (point.utc <= start.utc || point.utc >= end.utc) return false;
  const whole = measure(start, end).step;
  const head = measure(start, point).step;
  const tail = measure(point, end).step;
  return Boolean(whole && head && tail && head.plus(tail).compare(whole) === 0);
}

/** Nothing is taken from beyond the last reading. */
function markBetween(before: Mark | undefined, point: Point, after: Mark | undefined): Mark | undefined {
  if (!after || point.utc >= after.point.utc || (before && !splitsStep(before.point, point, after.point)))
    return undefined;
  const { step } = measure(point, after.point);
  return step && { point, advance: after.advance.minus(step) };
}

/** In proportion to time, rounded to the counter's last digit. Undefined over a rewrite or a reset. */
function estimate(before: Mark, after: Mark, utc: number): BoundaryValue | undefined {
  const { step, note } = measure(before.point, after.point);
  if (!step) return undefined;
  const span = BigInt(after.point.utc - before.point.utc);
  const share = (2n * step.coefficient * BigInt(utc - before.point.utc) + span) / (2n * span);
  const part = new Decimal(share, step.exponent);
  const countedBack = after.point.value.minus(step.minus(part));
  const value = note === "rollover" && countedBack.coefficient < 0n ? before.point.value.plus(part) : countedBack;
  return { point: { ...before.point, utc, value }, advance: before.advance.plus(part), basis: "estimated" };
}

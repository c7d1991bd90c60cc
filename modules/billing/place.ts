import { DAY } from "../base/time.js";
import type { History } from "../logger/history/history.js";
import { BOUNDARY_TOLERANCE } from "../logger/history/periods.js";
import { first } from "../logger/history/sample.js";

/** Meters that are read daily are exchanged between two readings. What was used in a longer gap is missing. */
const LONGEST_EXCHANGE = DAY + BOUNDARY_TOLERANCE;

/** Where a physical meter stands in the list, and between which others. */
export class Place {
  /** 0 if it has left the list. */
  readonly meter: number;
  /** The sources before and after it, or 0. */
  readonly predecessor: number;
  readonly successor: number;
  readonly #history: History;

  constructor(history: History, meter: number, predecessor = 0, successor = 0) {
    this.#history = history;
    this.meter = meter;
    this.predecessor = predecessor;
    this.successor = successor;
  }

  /** The time of the predecessor's last reading, or 0. */
  installedAfter(): number {
    return (this.predecessor && first(this.#history.searchBack("monthly", this.predecessor))?.utc) || 0;
  }

  /** Whether the predecessor's readings cover the time from `from` up to this meter's first value. */
  isCoveredBefore(firstValue: number, from: number): boolean {
    const last = this.installedAfter();
    return last >= from - BOUNDARY_TOLERANCE && firstValue - last <= LONGEST_EXCHANGE;
  }

  /** Whether the successor's readings take over from this meter's last one by `to`. */
  isCoveredAfter(lastValue: number, to: number): boolean {
    const next = (this.successor && first(this.#history.search("monthly", this.successor))?.utc) || Infinity;
    return next <= to + BOUNDARY_TOLERANCE && next - lastValue <= LONGEST_EXCHANGE;
  }
}

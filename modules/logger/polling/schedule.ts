import { DAY, HOUR, SECOND } from "../../base/time.js";
import { NUMBER_LIMIT } from "../meters/entry.js";
import type { TimeZone } from "../time/zone.js";

const MAX_DOUBLINGS = 5;
const MAX_BACK_OFF = 4 * HOUR;
/** A meter that is read seldom must not lose a day's value to one failed poll. */
const RETRY_AFTER = HOUR;
const POSTPONEMENT = 5 * SECOND;
/** Milliseconds. With these, 16 bits hold the longest readout at 300 baud. */
const TICK = 10;
const NEVER = 0xffffffff;

/**
 * When each meter is due. Polls are due at multiples of the interval from local midnight, so every day and month starts
 * with a reading. Times are UTC, or uptime while the clock is unknown.
 */
export class Schedule {
  readonly #zone: () => TimeZone;
  /** Seconds; 0 where no meter is listed. */
  readonly #interval = new Uint32Array(NUMBER_LIMIT);
  /** Seconds. */
  readonly #due = new Uint32Array(NUMBER_LIMIT).fill(NEVER);
  /** No meter is due earlier. It spares `first` a search while the meters that are due together are polled. */
  #earliest = NEVER;
  #load = 0;
  /** Failed polls in a row. */
  readonly #failures = new Uint8Array(NUMBER_LIMIT);
  /** How long the last poll held the bus, in ticks. */
  readonly #duration = new Uint16Array(NUMBER_LIMIT);

  constructor(zone: () => TimeZone) {
    this.#zone = zone;
  }

  /** The meter is due at once. */
  start(number: number, intervalSeconds: number): void {
    this.#update(this.#interval, number, intervalSeconds);
    this.#update(this.#failures, number, 0);
    this.#setDue(number, 0);
  }

  stop(number: number): void {
    this.#update(this.#interval, number, 0);
    this.#duration[number] = 0;
    this.#due[number] = NEVER;
  }

  setInterval(number: number, intervalSeconds: number, now: number): void {
    const overdue = this.dueAt(number) <= now;
    this.#update(this.#interval, number, intervalSeconds);
    if (!overdue) this.#plan(number, now);
  }

  /** The meter that is due first, or 0. Of those due together, the ones that answer go first. */
  first(): number {
    const due = this.#due;
    if (!due.includes(this.#earliest)) this.#earliest = due.reduce((one, other) => Math.min(one, other));
    if (this.#earliest === NEVER) return 0;
    const first = due.indexOf(this.#earliest);
    for (let number = first; number > 0; number = due.indexOf(this.#earliest, number + 1)) {
      if (!this.#failures[number]) return number;
    }
    return first;
  }

  dueAt(number: number): number {
    return this.#due[number]! * SECOND;
  }

  /** `at` is when the request went out, so that an interval which begins during the answer is not skipped. */
  answered(number: number, at: number): void {
    const wasBackedOff = this.#failures[number]! > 1;
    this.#update(this.#failures, number, 0);
    this.#plan(number, at);
    // Meters mostly fall silent together, through a cut wire or a dead supply, and so they come back together.
    if (wasBackedOff) this.#advanceAll(at, (other) => this.#interval[other]! * SECOND);
  }

  /** A failure that cost no bus time, as with an unplugged converter, is no reason to back off. */
  failed(number: number, at: number, backOff: boolean): void {
    this.#update(this.#failures, number, backOff ? Math.min(255, this.#failures[number]! + 1) : 1);
    this.#plan(number, at);
  }

  /** The poll could not be made, through no fault of the meter. */
  postpone(number: number, now: number): void {
    if (this.dueAt(number) <= now) this.#setDue(number, (now + POSTPONEMENT) / SECOND);
  }

  setDuration(number: number, milliseconds: number): void {
    this.#update(this.#duration, number, Math.min(0xffff, Math.round(milliseconds / TICK)));
  }

  /** After the clock was set back or the time zone changed, nobody waits longer than one interval. */
  realign(now: number): void {
    this.#advanceAll(now, (number) => this.#period(number));
  }

  /** The share of the bus's time that the schedule needs. Above 1 it cannot be kept. */
  load(): number {
    // Rounding can leave a sum slightly below zero.
    return Math.max(0, this.#load);
  }

  /** Changes one of the values that the load depends on. */
  #update(values: Uint8Array | Uint16Array | Uint32Array, number: number, value: number): void {
    if (values[number] === value) return;
    this.#load -= this.#loadOf(number);
    values[number] = value;
    this.#load += this.#loadOf(number);
  }

  #loadOf(number: number): number {
    return this.#interval[number] ? (this.#duration[number]! * TICK) / this.#period(number) : 0;
  }

  #setDue(number: number, seconds: number): void {
    this.#due[number] = this.#interval[number] ? seconds : NEVER;
    this.#earliest = Math.min(this.#earliest, this.#due[number]!);
  }

  #advanceAll(now: number, period: (number: number) => number): void {
    for (let number = 1; number < NUMBER_LIMIT; number++) {
      if (!this.#interval[number] || this.dueAt(number) <= now) continue;
      this.#setDue(number, Math.min(this.#due[number]!, this.#nextDue(now, period(number))));
    }
  }

  #plan(number: number, now: number): void {
    this.#setDue(number, this.#nextDue(now, this.#period(number)));
  }

  #period(number: number): number {
    const interval = this.#interval[number]! * SECOND;
    const failures = this.#failures[number]!;
    if (failures === 0) return interval;
    const backedOff = Math.min(interval, RETRY_AFTER) * 2 ** Math.min(failures - 1, MAX_DOUBLINGS);
    if (backedOff <= MAX_BACK_OFF) return backedOff;
    return Math.max(interval, MAX_BACK_OFF - (MAX_BACK_OFF % interval));
  }

  /** In seconds. */
  #nextDue(now: number, period: number): number {
    const zone = this.#zone();
    const day = zone.dayOf(now);
    const midnight = zone.dayStart(day);
    const due = midnight + (Math.floor((now - midnight) / period) + 1) * period;
    const nextMidnight = zone.dayStart(day + 1);
    return (period >= DAY ? nextMidnight : Math.min(due, nextMidnight)) / SECOND;
  }
}

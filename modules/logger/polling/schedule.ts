import { DAY, HOUR, SECOND } from "../../base/time.js";
import { NUMBER_LIMIT } from "../meters/entry.js";
import type { TimeZone } from "../time/zone.js";

const MAX_DOUBLINGS = 5;
const MAX_BACK_OFF = 4 * HOUR;
/** A meter that is read seldom must not lose its day's value to one bad moment. */
const RETRY_AFTER = HOUR;
const POSTPONEMENT = 5 * SECOND;
/** Milliseconds. With these, 16 bits hold the longest readout at 300 baud. */
const TICK = 10;

/**
 * When each meter is due. Slots are multiples of the interval from local midnight, so every day and month starts
 * with a reading. Times are UTC, or uptime while the clock is unknown.
 */
export class Schedule {
  readonly #zone: () => TimeZone;
  /** Seconds; 0 where no meter is listed. */
  readonly #interval = new Uint32Array(NUMBER_LIMIT);
  /** Seconds. */
  readonly #due = new Uint32Array(NUMBER_LIMIT);
  /** Failed polls in a row. */
  readonly #failures = new Uint8Array(NUMBER_LIMIT);
  /** How long the last poll held the bus, in ticks. */
  readonly #duration = new Uint16Array(NUMBER_LIMIT);

  constructor(zone: () => TimeZone) {
    this.#zone = zone;
  }

  /** The meter is due at once. */
  start(number: number, intervalSeconds: number): void {
    this.#interval[number] = intervalSeconds;
    this.#due[number] = 0;
    this.#failures[number] = 0;
  }

  stop(number: number): void {
    this.#interval[number] = 0;
    this.#duration[number] = 0;
  }

  setInterval(number: number, intervalSeconds: number, now: number): void {
    const overdue = this.dueAt(number) <= now;
    this.#interval[number] = intervalSeconds;
    if (!overdue) this.#plan(number, now);
  }

  /** The meter that is due first, or 0. Of those due together, the ones that answer go first. */
  first(): number {
    let first = 0;
    let rank = Infinity;
    for (let number = 1; number < NUMBER_LIMIT; number++) {
      if (!this.#interval[number]) continue;
      const own = this.#due[number]! + (this.#failures[number] ? 0.5 : 0);
      if (own >= rank) continue;
      first = number;
      rank = own;
    }
    return first;
  }

  dueAt(number: number): number {
    return this.#due[number]! * SECOND;
  }

  /** `at` is when the request went out, so that a slot which begins during the answer is not skipped. */
  answered(number: number, at: number): void {
    const wasBackedOff = this.#failures[number]! > 1;
    this.#failures[number] = 0;
    this.#plan(number, at);
    // Meters mostly fall silent together, through a cut wire or a dead supply, and so they come back together.
    if (wasBackedOff) this.#advanceAll(at, (other) => this.#interval[other]! * SECOND);
  }

  /** A failure that cost no bus time, as with an unplugged converter, is no reason to back off. */
  failed(number: number, at: number, backOff: boolean): void {
    this.#failures[number] = backOff ? Math.min(255, this.#failures[number]! + 1) : 1;
    this.#plan(number, at);
  }

  /** The poll could not be made, through no fault of the meter. */
  postpone(number: number, now: number): void {
    if (this.dueAt(number) <= now) this.#due[number] = (now + POSTPONEMENT) / SECOND;
  }

  setDuration(number: number, milliseconds: number): void {
    this.#duration[number] = Math.min(0xffff, Math.round(milliseconds / TICK));
  }

  /** After the clock was set back or the time zone changed, nobody waits longer than one slot. */
  realign(now: number): void {
    this.#advanceAll(now, (number) => this.#spacing(number));
  }

  /** The share of the bus's time that the schedule needs. Above 1 it cannot be kept. */
  load(): number {
    let load = 0;
    for (let number = 1; number < NUMBER_LIMIT; number++) {
      if (this.#interval[number]) load += (this.#duration[number]! * TICK) / this.#spacing(number);
    }
    return load;
  }

  #advanceAll(now: number, spacing: (number: number) => number): void {
    for (let number = 1; number < NUMBER_LIMIT; number++) {
      if (!this.#interval[number] || this.dueAt(number) <= now) continue;
      this.#due[number] = Math.min(this.#due[number]!, this.#slotAfter(now, spacing(number)));
    }
  }

  #plan(number: number, now: number): void {
    this.#due[number] = this.#slotAfter(now, this.#spacing(number));
  }

  #spacing(number: number): number {
    const interval = this.#interval[number]! * SECOND;
    const failures = this.#failures[number]!;
    if (failures === 0) return interval;
    const backedOff = Math.min(interval, RETRY_AFTER) * 2 ** Math.min(failures - 1, MAX_DOUBLINGS);
    if (backedOff <= MAX_BACK_OFF) return backedOff;
    return Math.max(interval, MAX_BACK_OFF - (MAX_BACK_OFF % interval));
  }

  /** In seconds. */
  #slotAfter(now: number, spacing: number): number {
    const zone = this.#zone();
    const day = zone.dayOf(now);
    const midnight = zone.dayStart(day);
    const slot = midnight + (Math.floor((now - midnight) / spacing) + 1) * spacing;
    const nextMidnight = zone.dayStart(day + 1);
    return (spacing >= DAY ? nextMidnight : Math.min(slot, nextMidnight)) / SECOND;
  }
}

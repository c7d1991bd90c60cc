import { frozen } from "../../base/frozen.js";
import { intern } from "../../base/intern.js";
import { SECOND, uptimeSeconds, utcAtStart } from "../../base/time.js";
import type { Clock } from "../../platform/clock.js";
import { NUMBER_LIMIT } from "../meters/entry.js";

const HEALTH_STATES = frozen(["waiting", "ok", "fault", "silent"]);
/** "fault": the meter answers, but something is wrong with what it says. "silent": the last poll brought no readout. */
export type HealthState = (typeof HEALTH_STATES)[number];

/** Since start-up. All but `reads` count single attempts, of which a poll makes several, and wrap at 65,536. */
export interface Counters {
  reads: number;
  noAnswer: number;
  cutShort: number;
  garbled: number;
  collision: number;
  wrongMeter: number;
}

export interface Health {
  state: HealthState;
  /** The code of what is wrong. */
  problem: string | null;
  /** Seconds since the latest readout, where that is known. */
  age: number | null;
  counters: Counters;
}

const COUNTED = frozen(["no-answer", "cut-short", "garbled", "collision", "wrong-meter"]) as readonly string[];
const NEVER = -0x80000000;

/** How each meter is doing, in typed arrays. */
export class HealthTable {
  readonly #clock: Clock;
  readonly #state = new Uint8Array(NUMBER_LIMIT);
  /** An index into the codes seen so far, of which the program has a few dozen. */
  readonly #problem = new Uint8Array(NUMBER_LIMIT);
  readonly #codes: (string | null)[] = [null];
  /** Uptime in seconds; negative for a readout from before the start. */
  readonly #readAt = new Int32Array(NUMBER_LIMIT).fill(NEVER);
  /** How many meters are in each state. That of "waiting" has no meaning. */
  readonly #counts = new Int16Array(HEALTH_STATES.length);
  readonly #reads = new Uint32Array(NUMBER_LIMIT);
  readonly #errors = new Uint16Array(NUMBER_LIMIT * COUNTED.length);

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get(number: number): Health {
    const readAt = this.#readAt[number]!;
    const errors = this.#errors;
    const first = number * COUNTED.length;
    return {
      state: this.state(number),
      problem: this.#codes[this.#problem[number]!]!,
      age: readAt === NEVER ? null : uptimeSeconds(this.#clock) - readAt,
      counters: {
        reads: this.#reads[number]!,
        noAnswer: errors[first]!,
        cutShort: errors[first + 1]!,
        garbled: errors[first + 2]!,
        collision: errors[first + 3]!,
        wrongMeter: errors[first + 4]!,
      },
    };
  }

  state(number: number): HealthState {
    return HEALTH_STATES[this.#state[number]!]!;
  }

  /** UTC of the latest readout since start-up, if the clock is known by now. */
  readAt(number: number): number | undefined {
    const start = utcAtStart(this.#clock);
    const readAt = this.#readAt[number]!;
    return start === undefined || readAt === NEVER ? undefined : Math.round(start) + readAt * SECOND;
  }

  /** Seconds since the latest readout, or since start-up if that is not known. */
  silence(number: number): number {
    const readAt = this.#readAt[number]!;
    return uptimeSeconds(this.#clock) - (readAt === NEVER ? 0 : readAt);
  }

  count(state: Exclude<HealthState, "waiting">): number {
    return this.#counts[HEALTH_STATES.indexOf(state)]!;
  }

  set(number: number, state: HealthState, problem: string | null): void {
    this.#counts[this.#state[number]!]!--;
    this.#state[number] = HEALTH_STATES.indexOf(state);
    this.#counts[this.#state[number]!]!++;
    this.#problem[number] = intern(this.#codes, problem);
  }

  setAge(number: number, milliseconds: number): void {
    this.#readAt[number] = uptimeSeconds(this.#clock) - Math.floor(milliseconds / SECOND);
  }

  countRead(number: number): void {
    this.#reads[number]!++;
    this.setAge(number, 0);
  }

  countError(number: number, code: string): void {
    const kind = COUNTED.indexOf(code);
    if (kind >= 0) this.#errors[number * COUNTED.length + kind]!++;
  }

  reset(number: number): void {
    this.set(number, "waiting", null);
    this.#readAt[number] = NEVER;
    this.#reads[number] = 0;
    this.#errors.fill(0, number * COUNTED.length, (number + 1) * COUNTED.length);
  }
}

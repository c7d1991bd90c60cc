import { hexNumber } from "../../base/hex.js";
import type { Answer } from "../link/reception.js";
import { ID_LENGTH, isOpenField, MEDIUM_AT, VERSION_AT, withField } from "../master/mask.js";
import type { ScanContext } from "./context.js";
import { type Findings, SERIAL_DIGITS } from "./findings.js";
import { isQuiet, type Prober } from "./prober.js";
import type { SplitOrder } from "./split-order.js";

const UNKNOWN = 0;
const IN_USE = 1;
const UNUSED = 2;
const DIGITS = 16;
const BYTES = 256;
/** The codes of what meters measure. Those above are breakers, valves and radio parts. */
const USUAL_MEDIA = 0x20;
/** Three runs need about thirty. */
const MAX_IN_RUNS = 40;

/** A run of serial numbers, by the digit of the id that tells it from the others. */
export interface Run {
  readonly at: number;
  readonly digit: number;
}

/**
 * Which values each digit of the id, the version and the medium take anywhere on the site. A site uses few, and one
 * silent selection of a value saves that request under every other mask. So hex digits cost next to nothing.
 */
export class UsedValues {
  readonly #prober: Prober;
  readonly #findings: Findings;
  readonly #root: string;
  readonly #states = new Uint8Array(ID_LENGTH * DIGITS + 2 * BYTES);
  /** Whether a meter answered, by masks that serve a whole run of serial numbers. */
  readonly #inRuns = new Map<string, boolean>();

  constructor({ prober, findings }: ScanContext, root: string) {
    this.#prober = prober;
    this.#findings = findings;
    this.#root = root;
  }

  /** Whether a meter, of this run if one is named, may have this value in the field that starts at `at`. */
  async allows(at: number, value: number, run: Run | undefined): Promise<boolean> {
    const index = indexOf(at, value);
    if (this.#states[index] === UNKNOWN) {
      this.#states[index] = (await this.#answers(withField(this.#root, at, fieldText(at, value)))) ? IN_USE : UNUSED;
    }
    return this.#states[index] === IN_USE && (!run || at === run.at || this.#runAllows(run, at, value));
  }

  /**
   * Whether a second meter under `mask` differs from this one in one of `fields`. To vanish in its telegram it must
   * have all its bits, so only such values are tried.
   */
  async findsHidden(mask: string, secondary: string, fields: SplitOrder, run: Run | undefined): Promise<boolean> {
    for (const at of fields) {
      const isDigit = at < ID_LENGTH;
      const own = Number.parseInt(secondary.slice(at, at + (isDigit ? 1 : 2)), 16);
      for (let value = (own + 1) | own; value < (isDigit ? DIGITS - 1 : USUAL_MEDIA); value = (value + 1) | own) {
        if (!(await this.allows(at, value, run))) continue;
        const suspect = withField(mask, at, fieldText(at, value));
        // Nine more meters of the run need the same selection but for their last digit.
        if (run && !(await this.#mayAnswer(withField(suspect, ID_LENGTH - 1, "F")))) continue;
        // Meters whose telegrams merge answer in step, so their E5 is clean.
        if (!isQuiet(await this.#probe(suspect))) return true;
      }
    }
    return false;
  }

  /**
   * Likewise, but only for a second meter of the same delivery, whose id starts like this one. Its selections serve
   * the whole delivery, so that they cost far less than a second telegram from each meter.
   */
  async findsHiddenNeighbour(mask: string, secondary: string): Promise<boolean> {
    const highest = /^\d{8}/.test(secondary) ? 9 : DIGITS - 2;
    for (let at = ID_LENGTH - SERIAL_DIGITS; at < ID_LENGTH; at++) {
      if (!isOpenField(mask, at)) continue;
      const own = Number.parseInt(secondary[at]!, 16);
      for (let value = (own + 1) | own; value <= highest; value = (value + 1) | own) {
        if (this.#states[indexOf(at, value)] === UNUSED) continue;
        const start = secondary.slice(0, at) + fieldText(at, value);
        if (!(await this.#mayAnswer(withField(this.#root, 0, start)))) continue;
        if (!isQuiet(await this.#probe(withField(mask, 0, start)))) return true;
      }
    }
    return false;
  }

  learn(secondary: string): void {
    for (let at = 0; at < ID_LENGTH; at++) this.#states[indexOf(at, Number.parseInt(secondary[at]!, 16))] = IN_USE;
  }

  async #runAllows(run: Run, at: number, value: number): Promise<boolean> {
    if (at < ID_LENGTH && this.#findings.hasDigits(run.at, run.digit, at, value)) return true;
    const runMask = withField(this.#root, run.at, fieldText(run.at, run.digit));
    return this.#mayAnswer(withField(runMask, at, fieldText(at, value)));
  }

  /** Asks once. An answer that there is no room to remember would save nothing, and is not asked for. */
  async #mayAnswer(mask: string): Promise<boolean> {
    if (!this.#inRuns.has(mask) && this.#inRuns.size < MAX_IN_RUNS) this.#inRuns.set(mask, await this.#answers(mask));
    return this.#inRuns.get(mask) ?? true;
  }

  async #answers(mask: string): Promise<boolean> {
    return (await this.#probe(mask)).outcome !== "silence";
  }

  #probe(mask: string): Promise<Answer> {
    return this.#prober.withBus(() => this.#prober.probe(mask));
  }
}

/** A digit of the id, or the two of the version or the medium. */
export function fieldText(at: number, value: number): string {
  return hexNumber(value, at < ID_LENGTH ? 1 : 2);
}

function indexOf(at: number, value: number): number {
  if (at < ID_LENGTH) return at * DIGITS + value;
  return ID_LENGTH * DIGITS + (BYTES * (at - VERSION_AT)) / (MEDIUM_AT - VERSION_AT) + value;
}

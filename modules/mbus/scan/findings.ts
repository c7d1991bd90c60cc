import { Failure } from "../../base/failure.js";
import { hexNumber } from "../../base/hex.js";
import { ID_LENGTH } from "../master/mask.js";

export interface FoundMeter {
  /** Null for a meter whose telegram has no identity, and which was found by its primary address. */
  readonly secondary: string | null;
  /** Null where the meter does not tell. */
  readonly primary: number | null;
  readonly baud: number;
  /** Whether it, and it alone, answers a selection of its secondary address. */
  readonly selectable: boolean;
  /** It needs longer to answer than the standard allows. */
  readonly late: boolean;
}

/**
 * - collision: several meters answer to the address, or one whose telegram is always damaged
 * - no-data: something acknowledges and sends no telegram
 * - stray-bytes: a byte or two of junk follow most requests
 */
export type ProblemCode = "collision" | "no-data" | "stray-bytes";

export interface ScanProblem {
  readonly code: ProblemCode;
  /** A mask or a primary address; null for the bus as a whole. */
  readonly address: string | number | null;
  readonly baud: number;
}

/** Meters of one batch have ids that differ only in this many trailing digits. */
export const SERIAL_DIGITS = 3;
/** Twice what a meter list holds. */
export const MAX_FOUND = 512;
const MAX_PROBLEMS = 24;
const GROWTH = 32;

// The words of a row.
const ID = 0;
const MAKE = 1;
const LINK = 2;
const FINGERPRINT = 3;
const WORDS = 4;

// The link word: the primary address in its lowest byte, these flags, and the baud rate in its upper half.
const NO_PRIMARY = 0xff;
const SELECTABLE = 0x100;
const LATE = 0x200;
const NO_SECONDARY = 0x400;

/** What a scan has found, at 16 bytes a meter. A meter keeps its index. */
export class Findings {
  readonly problems: ScanProblem[] = [];
  #rows = new Uint32Array(0);
  #count = 0;
  #hasSharedId = false;

  get count(): number {
    return this.#count;
  }

  /** Whether two of the meters have one id. */
  get hasSharedId(): boolean {
    return this.#hasSharedId;
  }

  get(index: number): FoundMeter {
    const link = this.#word(index, LINK);
    const secondary = hexNumber(this.#word(index, ID), ID_LENGTH) + hexNumber(this.#word(index, MAKE), ID_LENGTH);
    return {
      secondary: link & NO_SECONDARY ? null : secondary,
      primary: this.#lacksPrimary(index) ? null : link & 0xff,
      baud: link >>> 16,
      selectable: (link & SELECTABLE) !== 0,
      late: (link & LATE) !== 0,
    };
  }

  /** A digit of the id, counted from the left. */
  digit(index: number, at: number): number {
    return (this.#word(index, ID) >>> (4 * (ID_LENGTH - 1 - at))) & 0xf;
  }

  /** The manufacturer's code. */
  manufacturer(index: number): number {
    const make = this.#word(index, MAKE);
    return (make >>> 24) | ((make >>> 8) & 0xff00);
  }

  /** -1 for a new meter. Meters that cannot be selected alone may differ in nothing but their primary address. */
  indexOf({ secondary, primary }: Pick<FoundMeter, "secondary" | "primary">): number {
    const id = idWord(secondary);
    for (let index = 0; index < this.#count; index++) {
      if (this.#word(index, ID) !== id) continue;
      const known = this.get(index);
      if (known.secondary === secondary && (known.selectable || known.primary === primary)) return index;
    }
    return -1;
  }

  /** How many selectable meters have this primary address and baud rate. */
  countAt(primary: number, baud: number): number {
    const wanted = ((baud << 16) | SELECTABLE | primary) >>> 0;
    let count = 0;
    for (let index = 0; index < this.#count; index++) {
      if ((this.#word(index, LINK) & ~LATE) >>> 0 === wanted) count++;
    }
    return count;
  }

  /** How many meters of unknown primary address have every bit of this id, and so may have merged into it. */
  countMergeCandidates(secondary: string | null): number {
    const id = idWord(secondary);
    let count = 0;
    for (let index = 0; index < this.#count; index++) {
      if (this.#lacksPrimary(index) && !(id & ~this.#word(index, ID))) count++;
    }
    return count;
  }

  /** Whether a meter has been found whose id differs from this one only in the last SERIAL_DIGITS. */
  hasNeighbour(secondary: string): boolean {
    const id = idWord(secondary);
    for (let index = 0; index < this.#count; index++)
      if ((this.#word(index, ID) ^ id) >>> (4 * SERIAL_DIGITS) === 0) return true;
    return false;
  }

  /** Whether a meter has been found whose id has both these digits. */
  hasDigits(at: number, digit: number, otherAt: number, otherDigit: number): boolean {
    for (let index = 0; index < this.#count; index++) {
      if (this.digit(index, at) === digit && this.digit(index, otherAt) === otherDigit) return true;
    }
    return false;
  }

  /** Whether a meter has been found whose values had this fingerprint. */
  hasFingerprint(fingerprint: number): boolean {
    for (let index = 0; index < this.#count; index++) if (this.#word(index, FINGERPRINT) === fingerprint) return true;
    return false;
  }

  /** Returns the meter's index. */
  add({ secondary, primary, baud, selectable, late }: FoundMeter, fingerprint: number): number {
    if (this.#count === MAX_FOUND) {
      const message = `The scan has found ${MAX_FOUND} meters and can hold no more. Scan the bus in parts, with a mask.`;
      throw new Failure("too-many-meters", message, { max: MAX_FOUND });
    }
    if (this.#count * WORDS === this.#rows.length) {
      const rows = new Uint32Array(this.#rows.length + GROWTH * WORDS);
      rows.set(this.#rows);
      this.#rows = rows;
    }
    const id = idWord(secondary);
    for (let index = 0; index < this.#count; index++) this.#hasSharedId ||= this.#word(index, ID) === id;
    const flags = (selectable ? SELECTABLE : 0) | (late ? LATE : 0) | (secondary ? 0 : NO_SECONDARY);
    const make = secondary ? Number.parseInt(secondary.slice(ID_LENGTH), 16) : 0;
    const link = (baud << 16) | flags | (primary ?? NO_PRIMARY);
    this.#rows.set([id, make, link, fingerprint], this.#count * WORDS);
    return this.#count++;
  }

  /** For a meter that did not tell its primary address when it was selected. */
  learnPrimary(index: number, primary: number | null): void {
    if (primary !== null && this.#lacksPrimary(index)) this.#rows[index * WORDS + LINK]! ^= NO_PRIMARY ^ primary;
  }

  report(problem: ScanProblem): void {
    if (this.problems.some(({ code, address }) => code === problem.code && address === problem.address)) return;
    if (this.problems.length === MAX_PROBLEMS) {
      const message = `The scan met ${MAX_PROBLEMS} addresses whose answers it cannot read. Check the wiring and the master's load, or try a lower baud rate.`;
      throw new Failure("too-many-problems", message, { max: MAX_PROBLEMS });
    }
    this.problems.push(problem);
  }

  #lacksPrimary(index: number): boolean {
    return (this.#word(index, LINK) & 0xff) === NO_PRIMARY;
  }

  #word(index: number, word: number): number {
    return this.#rows[index * WORDS + word]!;
  }
}

function idWord(secondary: string | null): number {
  return secondary ? Number.parseInt(secondary.slice(0, ID_LENGTH), 16) : 0;
}

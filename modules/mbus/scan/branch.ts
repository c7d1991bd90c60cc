import { hexNumber } from "../../base/hex.js";
import { ID_LENGTH, MANUFACTURER_AT, withField } from "../master/mask.js";
import type { Findings } from "./findings.js";
import { likelyManufacturers, manufacturersWithBits } from "./manufacturers.js";
import { nextOrder, type SplitOrder } from "./split-order.js";
import { fieldText } from "./used-values.js";

/** What matches a mask: one meter's index in the findings, or one of the two values below. */
export type Match = number;
export const NONE = -1;
/** Also stands for a mask that has been reported as a problem. */
export const SEVERAL = -2;

/** After a part with so many meters, the next part's collision is not worth the telegram that would show it. */
const LIKELY_COLLISION = 4;

/** A mask in the search, and how far its split into narrower ones has come. */
export class Branch {
  readonly mask: string;
  /** It stands for the search's progress from `done` to `done + share`. */
  readonly done: number;
  readonly #share: number;
  match = NONE;
  /** Where the field starts by which it is being split. */
  field: number | undefined;
  /** How many meters must turn up in its parts to explain what answered it. */
  expected: 1 | 2 = 2;
  /** The part before it held several meters. */
  isLikelyCollision = false;
  /** The digit of the id that distinguishes its long runs of serial numbers, once a part has shown such runs. */
  runDigit: number | undefined;
  /** The fields that are left after that one. */
  #order: SplitOrder;
  #value = 0;
  #guesses: Iterator<number, void> | undefined;
  #foundBeforePart = 0;
  #foundInLastPart = 0;

  constructor(mask: string, order: SplitOrder, done: number, share: number) {
    this.mask = mask;
    this.#order = order;
    this.done = done;
    this.#share = share;
  }

  get nextField(): number | undefined {
    return this.#order[0];
  }

  get isExplained(): boolean {
    return this.expected === 1 ? this.match !== NONE : this.match === SEVERAL;
  }

  addMatch(match: Match): void {
    if (match !== NONE && match !== this.match) this.match = this.match === NONE ? match : SEVERAL;
  }

  /** `merged` is the manufacturer's code in the colliding meters' answer. */
  split(findings: Findings, merged: number | undefined): void {
    this.field = this.nextField;
    this.#order = this.#order.slice(1);
    this.#value = this.#foundInLastPart = 0;
    this.#guesses = this.field === MANUFACTURER_AT ? this.#guess(findings, merged) : undefined;
  }

  /** The next value of the field to try, or undefined after the last. */
  nextValue(): number | undefined {
    if (this.#guesses) return this.#guesses.next().value ?? undefined;
    return this.#value < this.#wildcard() ? this.#value++ : undefined;
  }

  enterPart(value: number, findings: Findings): Branch {
    const at = this.field!;
    this.#foundBeforePart = findings.count;
    if (at === MANUFACTURER_AT) {
      const lowByteFirst = hexNumber(value & 0xff) + hexNumber(value >> 8);
      return new Branch(withField(this.mask, at, lowByteFirst), this.#order, this.done, 0);
    }
    // Few meters have a hex digit, so the ten others take nearly all the time.
    const steps = at < ID_LENGTH ? 10 : this.#wildcard();
    const done = this.done + (this.#share * Math.min(value, steps)) / steps;
    const share = value < steps ? this.#share / steps : 0;
    const part = new Branch(withField(this.mask, at, fieldText(at, value)), this.#order, done, share);
    part.isLikelyCollision = this.#foundInLastPart >= LIKELY_COLLISION && (part.nextField ?? ID_LENGTH) < ID_LENGTH;
    return part;
  }

  leavePart(part: Branch, findings: Findings): void {
    this.addMatch(part.match);
    this.#foundInLastPart = findings.count - this.#foundBeforePart;
    const order = nextOrder(this.#order, findings, this.#foundBeforePart);
    if (order !== this.#order) this.runDigit = order[0];
    this.#order = order;
  }

  #wildcard(): number {
    return this.field! < ID_LENGTH ? 0xf : 0xff;
  }

  *#guess(findings: Findings, merged: number | undefined): Generator<number, void> {
    yield* likelyManufacturers(findings);
    if (merged === undefined) return;
    for (const code of manufacturersWithBits(merged)) {
      if (this.match === SEVERAL) return;
      if (this.match === NONE || (code & findings.manufacturer(this.match)) === merged) yield code;
    }
  }
}

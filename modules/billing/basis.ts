import { frozen } from "../base/frozen.js";

const STRONGEST_FIRST = frozen(["read", "stored", "estimated", "partial"]);

/** What a counter's value at a boundary rests on. docs/history.md defines each. */
export type Basis = (typeof STRONGEST_FIRST)[number];

export function weaker(one: Basis, other: Basis): Basis {
  return STRONGEST_FIRST.indexOf(one) < STRONGEST_FIRST.indexOf(other) ? other : one;
}

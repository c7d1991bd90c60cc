// The order in which the fields of a secondary address split a collision. It decides a scan's time, never its result.
import { frozen } from "../../base/frozen.js";
import { ID_LENGTH, isOpenField, MANUFACTURER_AT, MEDIUM_AT, VERSION_AT } from "../master/mask.js";
import type { Findings } from "./findings.js";

/** Where each field starts in a mask. */
export type SplitOrder = readonly number[];

/** Serial numbers come in runs, so the last digit tells most apart. Manufacturers can only be guessed, and come last. */
const USUAL_ORDER = frozen([7, 6, 5, 4, 3, 2, 1, 0, MEDIUM_AT, VERSION_AT, MANUFACTURER_AT]);
/** How many meters of a run one digit tells apart. */
const RUN = 10;

export function firstOrder(mask: string): SplitOrder {
  return USUAL_ORDER.filter((at) => isOpenField(mask, at));
}

/**
 * The meters from index `from` on were under one mask, and the next mask most likely holds their neighbours. If they
 * are a few long runs, a digit that separates the runs goes first: the same meters are then behind far fewer collisions.
 */
export function nextOrder(order: SplitOrder, findings: Findings, from: number): SplitOrder {
  if (findings.count - from <= RUN) return order;
  let best: number | undefined;
  let fewest = RUN / 2 + 1;
  for (const at of order) {
    const parts = at < ID_LENGTH ? countParts(findings, from, at) : RUN;
    if (parts >= fewest) continue;
    best = at;
    fewest = parts;
  }
  return best === undefined ? order : [best, ...order.filter((at) => at !== best)];
}

/** Infinity if a part is too large for one more digit. */
function countParts(findings: Findings, from: number, at: number): number {
  const sizes = new Uint8Array(16);
  let parts = 0;
  for (let index = from; index < findings.count; index++) {
    const size = ++sizes[findings.digit(index, at)]!;
    if (size > RUN) return Number.POSITIVE_INFINITY;
    if (size === 1) parts++;
  }
  return parts;
}

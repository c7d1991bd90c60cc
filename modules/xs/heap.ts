import { SECOND } from "../base/time.js";
import { countHeap, uptime } from "./engine.js";
import { freeBytes, type HeapUse } from "./heap-budget.js";

/** Collects the garbage first, which takes some milliseconds. */
export function heapUse(): HeapUse {
  const counts = new Int32Array(4);
  countHeap(counts.buffer);
  return { slots: counts[0]!, slotLimit: counts[1]!, chunkBytes: counts[2]!, chunkLimit: counts[3]! };
}

/** A collection costs more than the rest of a status request, which an open page repeats every few seconds. */
const MEASUREMENT_VALID_FOR = 30 * SECOND;

/** Returns a function that gives the free bytes of the JavaScript heap, as of the last half minute. */
export function freeHeapGauge(): () => number {
  let free = 0;
  let expiresAt = 0;
  return () => {
    if (uptime() >= expiresAt) {
      free = freeBytes(heapUse());
      expiresAt = uptime() + MEASUREMENT_VALID_FOR;
    }
    return free;
  };
}

import { heapUse } from "../heap.js";
import type { MemorySample } from "../heap-budget.js";
import { excessChunkBytes, nativeStackPeak, stackPeak } from "./os.js";

/** Collects the garbage first. The stacks are watched from the first call on. */
export function sampleMemory(): MemorySample {
  return {
    ...heapUse(),
    excessChunkBytes: excessChunkBytes(),
    stackPeak: stackPeak(),
    nativeStackPeak: nativeStackPeak(),
  };
}

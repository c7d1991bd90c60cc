/** On the ESP32. The simulator's slots are twice as large, but as many. */
export const SLOT_BYTES = 16;

export interface HeapUse {
  readonly slots: number;
  readonly slotLimit: number;
  readonly chunkBytes: number;
  readonly chunkLimit: number;
}

export interface MemorySample extends HeapUse {
  /** What the chunks take in the 64-bit simulator beyond what they would on the chip. */
  readonly excessChunkBytes: number;
  /** The most slots that the stack has held so far. */
  readonly stackPeak: number;
  /** The most bytes that the C stack has held so far. */
  readonly nativeStackPeak: number;
}

export function freeBytes({ slots, slotLimit, chunkBytes, chunkLimit }: HeapUse): number {
  return (slotLimit - slots) * SLOT_BYTES + chunkLimit - chunkBytes;
}

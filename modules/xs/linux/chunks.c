// The simulator has as many slots as the chip, but the same data takes more chunk bytes on a 64-bit machine.

#include "xsAll.h"
#include "xsmc.h"

#define CHIP_SLOT_BYTES 16
#define CHIP_CHUNK_HEADER_BYTES 8

// The address may also be that of a preloaded array, which is not in the heap.
static txSize payload_bytes(xsMachine *the, void *address) {
  for (txBlock *block = the->firstBlock; block; block = block->nextBlock) {
    if ((txByte *)address > (txByte *)block && (txByte *)address < block->current) {
      return ((txChunk *)address - 1)->size - sizeof(txChunk);
    }
  }
  return 0;
}

// Right after a collection. Counts the larger headers, and the larger slots within arrays and suspended functions.
// The coarser alignment is left out, so the result is a little too small.
void xs_chunks_excess_bytes(xsMachine *the) {
  txSize excess = 0, in_slots = 0;
  for (txBlock *block = the->firstBlock; block; block = block->nextBlock) {
    for (txByte *chunk = (txByte *)(block + 1); chunk < block->current; chunk += ((txChunk *)chunk)->size) {
      excess += sizeof(txChunk) - CHIP_CHUNK_HEADER_BYTES;
    }
  }
  for (txSlot *heap = the->firstHeap; heap; heap = heap->next) {
    for (txSlot *slot = heap + 1; slot < heap->value.reference; slot++) {
      if (slot->kind == XS_ARRAY_KIND) in_slots += payload_bytes(the, slot->value.array.address);
      else if (slot->kind == XS_STACK_KIND) in_slots += payload_bytes(the, slot->value.stack.address);
    }
  }
  xsmcSetInteger(xsResult, excess + in_slots / sizeof(txSlot) * (sizeof(txSlot) - CHIP_SLOT_BYTES));
}

// (bytes). Adds one block to a heap that otherwise cannot grow.
void xs_chunks_add_block(xsMachine *the) {
  txSize size = xsmcToInteger(xsArg(0));
  txBlock *block = fxAllocateChunks(the, sizeof(txBlock) + size), *last = the->firstBlock;
  if (!block) xsUnknownError("no memory");
  *block = (txBlock){.current = (txByte *)(block + 1), .limit = (txByte *)(block + 1) + size};
  while (last->nextBlock) last = last->nextBlock;
  last->nextBlock = block;
  the->maximumChunksSize += size;
}

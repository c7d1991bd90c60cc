// Preloaded into the simulator. Keeps a file up to date with the most bytes that Mbed TLS has held and those it holds.
// Its two record buffers are left out, since their size is a matter of its configuration.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RECORD_BUFFER_BYTES 16384
#define MAX_BLOCKS 4096

void *__libc_calloc(size_t count, size_t size);
void __libc_free(void *block);

static struct {
  void *start;
  size_t size;
} blocks[MAX_BLOCKS];
static size_t block_count, held, peak;

static void report(void) {
  static int file;
  char text[32];
  if (!file) file = open(getenv("TALLYBUS_ALLOCATIONS"), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  if (held > peak) peak = held;
  if (pwrite(file, text, snprintf(text, sizeof(text), "%10zu %10zu", peak, held), 0) < 0) abort();
}

// Mbed TLS allocates with nothing else.
void *calloc(size_t count, size_t size) {
  void *start = __libc_calloc(count, size);
  Dl_info caller;
  if (count * size >= RECORD_BUFFER_BYTES || !dladdr(__builtin_return_address(0), &caller)) return start;
  if (!strstr(caller.dli_fname, "libmbed") && !strstr(caller.dli_fname, "libtfpsa")) return start;
  if (block_count == MAX_BLOCKS) abort();
  blocks[block_count].start = start;
  held += blocks[block_count++].size = count * size;
  report();
  return start;
}

void free(void *start) {
  for (size_t index = 0; index < block_count; index++) {
    if (blocks[index].start != start) continue;
    held -= blocks[index].size;
    blocks[index] = blocks[--block_count];
    report();
    break;
  }
  __libc_free(start);
}

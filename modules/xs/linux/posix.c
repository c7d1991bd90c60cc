// The few system calls with which the simulator stands in for a board's flash and UART.

#include "xsAll.h"
#include "xsmc.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

// Of the flash. The simulator can be killed between two pages, as a board can lose power.
#define PAGE_BYTES 256

// Set by the loader.
void *tallybus_stack_base;

static void check(xsMachine *the, int succeeded) {
  if (!succeeded) xsUnknownError("%s", strerror(errno));
}

void xs_posix_environment(xsMachine *the) {
  char *value = getenv(xsmcToString(xsArg(0)));
  if (value) xsmcSetString(xsResult, value);
}

void xs_posix_exit(xsMachine *the) {
#ifdef __SANITIZE_ADDRESS__
  __lsan_do_leak_check();
#endif
  _exit(xsmcToInteger(xsArg(0)));
}

void xs_posix_slots_taken(xsMachine *the) {
  xsmcSetInteger(xsResult, the->currentHeapCount);
}

void xs_posix_chunk_bytes_taken(xsMachine *the) {
  xsmcSetInteger(xsResult, the->currentChunksSize);
}

// The first call paints the free part of the JavaScript stack. Later ones see how much of the paint is left.
void xs_posix_stack_peak(xsMachine *the) {
  static const txKind paint = 0x7f;
  static int painted;
  txSlot *slot;
  if (!painted++) {
    for (slot = the->stackBottom; slot < the->stack; slot++) slot->kind = paint;
  }
  // From the top, since regular expressions borrow the bottom.
  for (slot = the->stack; slot > the->stackBottom && slot[-1].kind != paint;) slot--;
  xsmcSetInteger(xsResult, the->stackTop - slot);
}

// The same for the C stack, in bytes. The paint starts a little below this function's frame.
__attribute__((no_sanitize_address)) void xs_posix_native_stack_peak(xsMachine *the) {
  enum { PAINT = 0xa5, GAP = 256, DEPTH = 96 * 1024 };
  static volatile uint8_t *top;
  if (!top) {
    top = __builtin_frame_address(0);
    for (int depth = GAP; depth <= DEPTH; depth++) top[-depth] = PAINT;
  }
  int depth = DEPTH;
  while (depth > GAP && top[-depth] == PAINT) depth--;
  xsmcSetInteger(xsResult, (volatile uint8_t *)tallybus_stack_base - top + depth);
}

void xs_posix_open(xsMachine *the) {
  int file = open(xsmcToString(xsArg(0)), O_RDWR | O_CREAT, 0600);
  check(the, file >= 0);
  xsmcSetInteger(xsResult, file);
}

void xs_posix_read_at(xsMachine *the) {
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferWritable(xsArg(1), &bytes, &count);
  ssize_t result = pread(xsmcToInteger(xsArg(0)), bytes, count, xsmcToInteger(xsArg(2)));
  check(the, result >= 0);
  xsmcSetInteger(xsResult, result);
}

void xs_posix_program_at(xsMachine *the) {
  int file = xsmcToInteger(xsArg(0)), position = xsmcToInteger(xsArg(2));
  uint8_t *bytes, cells[PAGE_BYTES];
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), (void **)&bytes, &count);
  for (size_t start = 0; start < count; start += PAGE_BYTES) {
    ssize_t size = count - start < PAGE_BYTES ? count - start : PAGE_BYTES;
    check(the, pread(file, cells, size, position + start) == size);
    for (int index = 0; index < size; index++) cells[index] &= bytes[start + index];
    check(the, pwrite(file, cells, size, position + start) == size);
  }
}

// The count is a multiple of the page size.
void xs_posix_erase_at(xsMachine *the) {
  int file = xsmcToInteger(xsArg(0)), count = xsmcToInteger(xsArg(1)), position = xsmcToInteger(xsArg(2));
  uint8_t cells[PAGE_BYTES];
  memset(cells, 0xff, PAGE_BYTES);
  for (int start = 0; start < count; start += PAGE_BYTES) {
    check(the, pwrite(file, cells, PAGE_BYTES, position + start) == PAGE_BYTES);
  }
}

void xs_posix_connect(xsMachine *the) {
  struct sockaddr_in peer = {
      .sin_family = AF_INET, .sin_port = htons(xsmcToInteger(xsArg(0))), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  int yes = 1, file = socket(AF_INET, SOCK_STREAM, 0);
  check(the, file >= 0);
  setsockopt(file, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof(yes));
  int connected = connect(file, (struct sockaddr *)&peer, sizeof(peer)) == 0;
  if (!connected) close(file);
  check(the, connected);
  xsmcSetInteger(xsResult, file);
}

void xs_posix_receive(xsMachine *the) {
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferWritable(xsArg(1), &bytes, &count);
  ssize_t result = recv(xsmcToInteger(xsArg(0)), bytes, count, MSG_DONTWAIT);
  if (result > 0 || (result < 0 && errno == EAGAIN)) xsmcSetInteger(xsResult, result > 0 ? result : 0);
}

void xs_posix_send(xsMachine *the) {
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  send(xsmcToInteger(xsArg(0)), bytes, count, MSG_NOSIGNAL);
}

void xs_posix_close(xsMachine *the) {
  close(xsmcToInteger(xsArg(0)));
}

// For the loader. Outside its debugger, XS does not say why or where it aborts.
void tallybus_report_abort(xsMachine *the, int status) {
  fprintf(stderr, "XS aborted: %s (%d slots, %d chunk bytes in use)\n", fxAbortString(status),
          (int)the->currentHeapCount, (int)the->currentChunksSize);
  for (txSlot *frame = the->frame; frame; frame = frame->next) {
    char name[128] = "";
    fxBufferFrameName(the, name, sizeof(name), frame, "");
    fprintf(stderr, " at %s\n", name);
  }
  if (status != XS_UNHANDLED_EXCEPTION_EXIT && status != XS_UNHANDLED_REJECTION_EXIT) return;
  xsSlot thrown = xsException;
  xsBeginHost(the);
  xsResult = thrown;
  if (xsmcTypeOf(xsResult) == xsReferenceType) xsmcGet(xsResult, xsResult, xsID("stack"));
  fprintf(stderr, "%s\n", xsmcToString(xsResult));
  xsEndHost(the);
}

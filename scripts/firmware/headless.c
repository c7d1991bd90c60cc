// Runs a library built by `mcconfig -p lin` as the SDK's mcsim would, but with no window.

#include <dlfcn.h>
#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#define mxLinux 1
#include "screen.h"

#define EXIT_ABORTED 70

static void (*report_abort)(void *machine, int status);

static void aborted(txScreen *screen, int status) {
  report_abort(screen->machine, status);
  _exit(EXIT_ABORTED);
}

static void crashed(int number) {
  void *frames[24];
  backtrace_symbols_fd(frames, backtrace(frames, 24), STDERR_FILENO);
  signal(number, SIG_DFL);
  raise(number);
}

// Read by AddressSanitizer, if it is built in. A test may preload a library of its own.
const char *__asan_default_options(void) {
  return "verify_asan_link_order=0";
}

static void ignore(txScreen *screen) {}
static void ignore_start(txScreen *screen, double interval) {}

int main(int argc, char **argv) {
  void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (!library) {
    fprintf(stderr, "%s\n", argc == 2 ? dlerror() : "usage: headless LIBRARY");
    return 2;
  }
  // The test that reads the output may be gone. And no simulator is to outlive its test.
  signal(SIGPIPE, SIG_IGN);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  signal(SIGSEGV, crashed);

  static txScreen screen = {
      .abort = aborted, .bufferChanged = ignore, .formatChanged = ignore, .start = ignore_start, .stop = ignore};
  report_abort = dlsym(library, "tallybus_report_abort");
  *(void **)dlsym(library, "tallybus_stack_base") = __builtin_frame_address(0);
  ((txScreenLaunchProc)dlsym(library, "fxScreenLaunch"))(&screen);
  g_main_loop_run(g_main_loop_new(NULL, FALSE));
}

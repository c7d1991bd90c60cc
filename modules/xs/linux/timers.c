// The SDK's timers for Linux, with a fix. They count ids in 16 bits and take 0 for "removed", so every 65,536th timer is
// freed while in use. The ids serve no other purpose. The ESP32's timers have none.

#define modTimerAdd add_timer
#include "lin/timer.c"
#undef modTimerAdd

modTimer modTimerAdd(int first, int interval, modTimerCallback callback, void *refcon, int refcon_size) {
  gTimerID = 1;
  return add_timer(first, interval, callback, refcon, refcon_size);
}

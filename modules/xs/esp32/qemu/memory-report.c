// Prints the free RAM and the unused part of JavaScript's C stack. In C, so that it leaves the JavaScript heap alone.

#include "xsmc.h"
#include "xsHost.h"

#include "esp_heap_caps.h"
#include "esp_rom_sys.h"
#include "esp_timer.h"

#define INTERVAL_MICROSECONDS 1000000

// As MemoryReport in hosttest/chip/chip.ts.
static void report(void *task) {
  esp_rom_printf("memory {\"free\":%u,\"leastFree\":%u,\"largestBlock\":%u,\"stackUnused\":%u}\n",
                 heap_caps_get_free_size(MALLOC_CAP_8BIT), heap_caps_get_minimum_free_size(MALLOC_CAP_8BIT),
                 heap_caps_get_largest_free_block(MALLOC_CAP_8BIT), uxTaskGetStackHighWaterMark(task));
}

void xs_memory_report_start(xsMachine *the) {
  const esp_timer_create_args_t options = {.callback = report, .arg = xTaskGetCurrentTaskHandle()};
  esp_timer_handle_t timer;
  esp_err_t error = esp_timer_create(&options, &timer);
  if (!error) error = esp_timer_start_periodic(timer, INTERVAL_MICROSECONDS);
  if (error) xsUnknownError("the timer failed with error 0x%x", error);
}

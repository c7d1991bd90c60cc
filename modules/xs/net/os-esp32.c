#include "os.h"

#include "xsHost.h"

#include "esp_heap_caps.h"
#include "esp_netif.h"
#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#if CONFIG_LWIP_MAX_SOCKETS < OS_MAX_SOCKETS || !CONFIG_LWIP_NETIF_LOOPBACK || !CONFIG_LWIP_SO_LINGER || !CONFIG_LWIP_SO_REUSE
#error "The board's sdkconfig must give lwIP 40 sockets, a loopback interface, SO_LINGER and SO_REUSEADDR."
#endif

// The threads only wait in poll() or getaddrinfo(). The work is done in lwIP's own task.
#define STACK_BYTES 2560

bool os_start_network(void) {
  return esp_netif_init() == ESP_OK;
}

static void run_task(void *job) {
  ((OsJob *)job)->run(job);
  vTaskDelete(NULL);
}

// Above the JavaScript task, so that an event is queued even while that is busy.
bool os_start_thread(OsJob *job) {
  return xTaskCreate(run_task, "net", STACK_BYTES, job, uxTaskPriorityGet(NULL) + 1, NULL) == pdPASS;
}

static void deliver(void *the, void *job, uint8_t *message, uint16_t length) {
  ((OsJob *)job)->run(job);
}

void os_post(xsMachine *the, OsJob *job) {
  while (modMessagePostToMachine(the, NULL, 0, deliver, job)) vTaskDelay(1);
}

OsSemaphore *os_semaphore(void) {
  return (OsSemaphore *)xSemaphoreCreateBinary();
}

void os_give(OsSemaphore *semaphore) {
  xSemaphoreGive((SemaphoreHandle_t)semaphore);
}

void os_take(OsSemaphore *semaphore) {
  xSemaphoreTake((SemaphoreHandle_t)semaphore, portMAX_DELAY);
}

uint32_t os_milliseconds(void) {
  return xTaskGetTickCount() * portTICK_PERIOD_MS;
}

size_t os_free_memory(void) {
  return heap_caps_get_free_size(MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
}

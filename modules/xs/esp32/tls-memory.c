// The ESP32 has too little data RAM for TLS beside the JavaScript heap, and instruction RAM to spare. ESP-IDF's own
// option moves only the two record buffers there. Access by the byte is emulated and slow, which MQTT can afford.

#include "esp_heap_caps.h"
#include "mbedtls/platform.h"

#if !CONFIG_ESP32_IRAM_AS_8BIT_ACCESSIBLE_MEMORY || !CONFIG_MBEDTLS_CUSTOM_MEM_ALLOC
#error "The board's sdkconfig must make the instruction RAM accessible by the byte, and let us allocate for Mbed TLS."
#endif

static void *allocate(size_t count, size_t size) {
  return heap_caps_calloc_prefer(count, size, 2, MALLOC_CAP_INTERNAL | MALLOC_CAP_IRAM_8BIT,
                                 MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT);
}

__attribute__((constructor)) static void use_instruction_ram(void) {
  mbedtls_platform_set_calloc_free(allocate, heap_caps_free);
}

// What the SDK does not offer of the chip: its reset cause, the task watchdog, and the validation of a new image.

#include "xsmc.h"
#include "xsHost.h"

#include "app_update/include/esp_ota_ops.h"
#include "driver/gpio.h"
#include "esp_app_desc.h"
#include "esp_mac.h"
#include "esp_private/esp_gpio_reserve.h"
#include "esp_system.h"
#include "esp_task_wdt.h"

#if !CONFIG_BOOTLOADER_APP_ROLLBACK_ENABLE || !CONFIG_ESP_TASK_WDT_INIT || !CONFIG_ESP_TASK_WDT_PANIC
#error "The board's sdkconfig must turn on the boot loader's rollback, and a task watchdog that resets."
#endif
#if CONFIG_ESP_TASK_WDT_TIMEOUT_S < 60
#error "The board's sdkconfig must give the task watchdog 60 s: its timeout applies while the store is opened."
#endif

#define IMAGE_ID_BYTES 8

static void check(xsMachine *the, esp_err_t error) {
  if (error != ESP_OK) xsUnknownError("ESP-IDF error %d", error);
}

static const char *resetCause(void) {
  switch (esp_reset_reason()) {
  case ESP_RST_POWERON:
    return "power-on";
  case ESP_RST_EXT:
  case ESP_RST_USB:
  case ESP_RST_JTAG:
    return "reset-pin";
  case ESP_RST_SW:
    return "restart";
  case ESP_RST_INT_WDT:
  case ESP_RST_TASK_WDT:
  case ESP_RST_WDT:
    return "watchdog";
  case ESP_RST_PANIC:
  case ESP_RST_CPU_LOCKUP:
    return "crash";
  case ESP_RST_BROWNOUT:
  case ESP_RST_PWR_GLITCH:
    return "brownout";
  default:
    return "unknown";
  }
}

void xs_chip_reset_cause(xsMachine *the) { xsmcSetString(xsResult, (char *)resetCause()); }

void xs_chip_id(xsMachine *the) { xsmcSetInteger(xsResult, CONFIG_IDF_FIRMWARE_CHIP_ID); }

void xs_chip_mac_address(xsMachine *the) {
  uint8_t address[6];
  check(the, esp_read_mac(address, ESP_MAC_WIFI_STA));
  xsmcSetArrayBuffer(xsResult, address, sizeof address);
}

static bool restartWanted;

static void crashUnlessWanted(void) {
  if (!restartWanted) esp_system_abort("XS aborted");
}

// At a full heap or an uncaught exception the SDK restarts without a word, which would pass for a wanted restart.
__attribute__((constructor)) static void watchRestarts(void) { esp_register_shutdown_handler(crashUnlessWanted); }

void xs_chip_restart(xsMachine *the) {
  restartWanted = true;
  esp_restart();
}

// (pin). The I2C driver only warns about a pin of the flash or the UART, and then takes it.
void xs_chip_pin_is_free(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  xsmcSetBoolean(xsResult, pin < GPIO_NUM_MAX && GPIO_IS_VALID_OUTPUT_GPIO(pin) && !esp_gpio_is_reserved(1ULL << pin));
}

static uint64_t flashPins;

// Until a driver is opened, only the pins of flash and PSRAM are reserved. Reserving none returns them.
__attribute__((constructor)) static void noteFlashPins(void) { flashPins = esp_gpio_reserve(0); }

// (pin)
void xs_chip_pin_use(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  const char *use = "free";
  if (pin >= GPIO_NUM_MAX || !GPIO_IS_VALID_GPIO(pin)) use = "missing";
  else if (flashPins & (1ULL << pin)) use = "flash";
  else if (!GPIO_IS_VALID_OUTPUT_GPIO(pin)) use = "input-only";
  xsmcSetString(xsResult, (char *)use);
}

// (pin)
void xs_chip_reserve_pin(xsMachine *the) { esp_gpio_reserve(1ULL << xsmcToInteger(xsArg(0))); }

// (timeout). The SDK feeds the watchdog for its task whenever it looks for a message, so the application is a second
// subscriber. The chip resets unless both have been heard from.
void xs_chip_feed_watchdog(xsMachine *the) {
  static esp_task_wdt_user_handle_t application;
  if (!application) {
    esp_task_wdt_config_t config = {.timeout_ms = xsmcToInteger(xsArg(0)), .trigger_panic = true};
    check(the, esp_task_wdt_reconfigure(&config));
    check(the, esp_task_wdt_add_user("tallybus", &application));
  }
  check(the, esp_task_wdt_reset_user(application));
}

void xs_chip_running_slot(xsMachine *the) { xsmcSetString(xsResult, (char *)esp_ota_get_running_partition()->label); }

void xs_chip_pending_verify(xsMachine *the) {
  esp_ota_img_states_t state;
  esp_err_t error = esp_ota_get_state_partition(esp_ota_get_running_partition(), &state);
  xsmcSetBoolean(xsResult, error == ESP_OK && state == ESP_OTA_IMG_PENDING_VERIFY);
}

void xs_chip_confirm_image(xsMachine *the) { check(the, esp_ota_mark_app_valid_cancel_rollback()); }

void xs_chip_image_id(xsMachine *the) {
  xsmcSetArrayBuffer(xsResult, (void *)esp_app_get_description()->app_elf_sha256, IMAGE_ID_BYTES);
}

static const esp_partition_t *findApplication(esp_partition_subtype_t subtype) {
  return esp_partition_find_first(ESP_PARTITION_TYPE_APP, subtype, NULL);
}

void xs_chip_has_recovery(xsMachine *the) {
  xsmcSetBoolean(xsResult, esp_partition_find_first(ESP_PARTITION_TYPE_DATA, ESP_PARTITION_SUBTYPE_ANY, "recovery_data") != NULL);
}

void xs_chip_slot_state(xsMachine *the) {
  // It stays undefined if otadata is erased.
  esp_ota_img_states_t state = ESP_OTA_IMG_UNDEFINED;
  esp_ota_get_state_partition(findApplication(ESP_PARTITION_SUBTYPE_APP_OTA_0), &state);
  const char *name = state == ESP_OTA_IMG_ABORTED ? "aborted" : state == ESP_OTA_IMG_INVALID ? "invalid" : "other";
  xsmcSetString(xsResult, (char *)name);
}

// Verifies the factory image and erases otadata.
void xs_chip_select_recovery(xsMachine *the) {
  check(the, esp_ota_set_boot_partition(findApplication(ESP_PARTITION_SUBTYPE_APP_FACTORY)));
}

// Verifies the slot's image. With one slot, ESP-IDF rewrites the same entry of otadata, so no older one can take over.
void xs_chip_select_application(xsMachine *the) {
  esp_err_t error = esp_ota_set_boot_partition(findApplication(ESP_PARTITION_SUBTYPE_APP_OTA_0));
  if (error != ESP_ERR_OTA_VALIDATE_FAILED) check(the, error);
  xsmcSetBoolean(xsResult, error == ESP_OK);
}

// Returns only if there is no other image that could run.
void xs_chip_roll_back(xsMachine *the) {
  check(the, esp_ota_mark_app_invalid_rollback());
  xs_chip_restart(the);
}

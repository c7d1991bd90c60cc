// What a board's RAM holds at the worst moment: the HTTP server has all its connections and sends all the responses
// that it serves at once, MQTT is in a TLS handshake, and every Wi-Fi buffer is in use.

import { MAX_CONNECTIONS, MAX_REQUESTS } from "../../modules/http/limits.js";
import { SLOT_BYTES } from "../../modules/xs/heap-budget.js";
import type { Chip } from "./boards.js";
import type { Creation } from "./build.js";
import { sum } from "./size.js";

/** For static data and the heap together: the regions of ESP-IDF's memory_layout.c, less what the ROM keeps. */
const DATA_RAM: Record<Chip, number> = {
  // With one core.
  esp32: 0x1920 + 0x30000 + 0x1fbc0 + 0x2000,
  esp32s2: 0x48000 + 0x3a10,
  esp32s3: 0x61710 + 0x5724 + 0x8000,
  esp32c3: 0x5f060 + 0x1fc4,
};

// Measured on the emulated ESP32-C3.
const TASK_CONTROL_BLOCK = 352;
/** Beside its control block. */
const SOCKET_BYTES = 310;
/** What is left at rest when all the other rows are taken off: the allocator, NVS, listeners, queues, XS's machine. */
const SMALL_ALLOCATIONS = 14_400;
/** With P-384, beside the record buffers. A longer chain takes more. None is tried with less than 40 KB free. */
const TLS_HANDSHAKE = 18_500;

// From the sources.
/** lwIP's struct tcp_pcb. */
const TCP_CONTROL_BLOCK = 172;
/** The SDK's XT_STACK_EXTRA_CLIB. */
const EXTRA_STACK = 1024;
/** net/os-esp32.c: one task waits in poll(), and one looks up a name. */
const NETWORK_STACKS = [2560, 2560];
/** uart.c: two buffers, and 320 events with their times. */
const UART_BYTES = 2 * 1024 + 320 * (12 + 4) + 600;
/** net/tcp.c keeps up to a segment that lwIP has not taken. */
const UNSENT_BYTES = 1436;
/** Header, IV, MAC and padding. */
const TLS_RECORD_OVERHEAD = 350;

// Published.
/** As the heap dump in espressif/esp-idf#11753 shows. */
const WIFI_BUFFER = 1696;
/**
 * ESP-IDF's station example takes 39,836 bytes from app_main until Wi-Fi has started (espressif/arduino-esp32#5474).
 * That includes 10 buffers and the tasks of lwIP and the event loop, which have rows of their own here.
 */
const WIFI_DRIVER = 39_836 - 10 * WIFI_BUFFER - (3584 + 2816 + 2 * TASK_CONTROL_BLOCK);

/** An estimate of a browser's request in its buffer. */
const WAITING_REQUEST = 700;

export interface RamBudget {
  readonly total: number;
  /** Only the first is measured. The others are computed. */
  readonly uses: ReadonlyMap<string, number>;
  readonly free: number;
}

/** `options` are those of the sdkconfig that ESP-IDF has generated. */
export function ramBudget(
  chip: Chip,
  options: ReadonlyMap<string, string>,
  creation: Creation,
  staticRam: number,
): RamBudget {
  const option = (name: string): number => Number(options.get(name));
  const perCore = (bytes: number): number[] => Array(option("FREERTOS_NUMBER_OF_CORES")).fill(bytes);
  const stacks = [
    ...["LWIP_TCPIP", "ESP_SYSTEM_EVENT", "ESP_TIMER"].map((task) => option(`${task}_TASK_STACK_SIZE`)),
    ...perCore(option("FREERTOS_IDLE_TASK_STACKSIZE")),
    ...(options.has("ESP_IPC_ENABLE") ? perCore(option("ESP_IPC_TASK_STACK_SIZE")) : []),
    ...NETWORK_STACKS,
  ];
  const largeBlocks = sum([creation.heap.initial * SLOT_BYTES, creation.chunk.initial].map(allocatedSize));
  const wifiBuffers = sum(
    ["STATIC_RX", "DYNAMIC_RX", "DYNAMIC_TX"].map((kind) => option(`ESP_WIFI_${kind}_BUFFER_NUM`)),
  );
  const tlsRecords = sum(["IN", "OUT"].map((way) => option(`MBEDTLS_SSL_${way}_CONTENT_LEN`) + TLS_RECORD_OVERHEAD));
  const responses = MAX_REQUESTS * (option("LWIP_TCP_SND_BUF_DEFAULT") + UNSENT_BYTES);
  const uses = new Map([
    ["Static data and code", staticRam],
    // With PSRAM, malloc puts the large blocks there.
    ["The JavaScript heap", (options.has("SPIRAM_USE_MALLOC") ? 0 : largeBlocks) + creation.stack * SLOT_BYTES],
    ["XS's C stack", creation.nativeStack + EXTRA_STACK + TASK_CONTROL_BLOCK],
    ["Other stacks", sum(stacks) + stacks.length * TASK_CONTROL_BLOCK],
    ["Small allocations", SMALL_ALLOCATIONS],
    ["The UART", UART_BYTES],
    ["The Wi-Fi driver", WIFI_DRIVER],
    ["Wi-Fi buffers", wifiBuffers * WIFI_BUFFER],
    // Closed connections keep their control blocks for two minutes, up to lwIP's limit.
    ["Sockets", (MAX_CONNECTIONS + 1) * SOCKET_BYTES + option("LWIP_MAX_ACTIVE_TCP") * TCP_CONTROL_BLOCK],
    ["TCP data", responses + (MAX_CONNECTIONS - MAX_REQUESTS) * WAITING_REQUEST],
    // tls-memory.c puts it in the instruction RAM.
    ["A TLS handshake", options.has("ESP32_IRAM_AS_8BIT_ACCESSIBLE_MEMORY") ? 0 : tlsRecords + TLS_HANDSHAKE],
  ]);
  return { total: DATA_RAM[chip], uses, free: DATA_RAM[chip] - sum([...uses.values()]) };
}

/** ESP-IDF's allocator rounds a block of 64 to 128 KB up to 4 KB. XS adds a header of its own. */
function allocatedSize(bytes: number): number {
  return Math.ceil((bytes + 32) / 4096) * 4096;
}

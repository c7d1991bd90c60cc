import config from "mc/config";
import { XsClock } from "../clock.js";
import type { Hardware } from "../hardware.js";
import { createMachine } from "../system/esp32.js";
import { PartitionFlash } from "./flash.js";
import { Esp32Uart } from "./uart.js";

/** A board's hardware without its network interface. */
export function openPeripherals(extraBusLatency = 0): Hardware {
  return {
    clock: new XsClock(),
    machine: createMachine(config),
    wiring: config.wiring,
    httpPort: 80,
    openFlash: () => new PartitionFlash("store"),
    openUart: (wiring) => new Esp32Uart(wiring, extraBusLatency),
  };
}

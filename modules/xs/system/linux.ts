import { SimulatedSlots } from "../../../simulator/board/slots.js";
import { SimulatedWifi } from "../../../simulator/board/wifi.js";
import type { Clock } from "../../platform/clock.js";
import type { Machine } from "../../platform/system.js";
import { freeHeapGauge } from "../heap.js";
import { environment, exit } from "../linux/os.js";
import { xsUdp } from "../net/udp.js";

/** Asks the launcher to start the simulator again. */
const RESTART_STATUS = 75;

/** The SDK's simulator: one imagined network in range, slots that keep nothing, and no time server. */
export function createMachine(clock: Clock, extraChunkBytes = 0): Machine {
  const freeBytes = freeHeapGauge();
  const restart = (): void => exit(RESTART_STATUS);
  return {
    resetCause: environment("TALLYBUS_RESET") === "restart" ? "restart" : "power-on",
    wifi: new SimulatedWifi(clock, [{ ssid: "Simulated", passphrase: "simulated", lease: "127.0.0.1" }]),
    udp: xsUdp,
    slots: new SimulatedSlots(restart),
    // Jobs take turns by this figure, so room that the chip lacks must not count.
    freeMemory: () => Math.max(0, freeBytes() - extraChunkBytes),
    restart,
  };
}

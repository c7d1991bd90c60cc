import type { Hardware } from "../../hardware.js";
import { openPeripherals } from "../peripherals.js";

/** Milliseconds. The bus is another process, which a busy machine may keep waiting. */
const BUS_LATENCY = 100;

/** The chip as QEMU has it: with Ethernet and no radio. */
export function createHardware(): Hardware {
  startEthernet();
  startMemoryReports();
  return openPeripherals(BUS_LATENCY);
}

function startEthernet(this: unknown): void {
  native("xs_ethernet_start").call(this);
}

function startMemoryReports(this: unknown): void {
  native("xs_memory_report_start").call(this);
}

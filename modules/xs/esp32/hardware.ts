import type { Hardware } from "../hardware.js";
import { EspWifi } from "../system/wifi.js";
import { openPeripherals } from "./peripherals.js";

/** Call it before any socket is opened. */
export function createHardware(): Hardware {
  const hardware = openPeripherals();
  const wifi = new EspWifi(hardware.clock);
  return { ...hardware, machine: { ...hardware.machine, wifi, timeServer: "pool.ntp.org" } };
}

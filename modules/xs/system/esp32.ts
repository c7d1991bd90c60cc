import Digital from "embedded:io/digital";
import type { Machine } from "../../platform/system.js";
import { freeHeapGauge } from "../heap.js";
import { xsUdp } from "../net/udp.js";
import * as chip from "./chip.js";
import { openI2c } from "./i2c.js";
import { EspSlots } from "./slots.js";

export interface LedAndButtonPins {
  readonly ledPin: number | null;
  readonly ledActiveLow: boolean;
  /** Of a button that connects it to ground. */
  readonly buttonPin: number | null;
}

/** All but the radio. */
export function createMachine({ ledPin, ledActiveLow, buttonPin }: LedAndButtonPins): Machine {
  const led = ledPin === null ? undefined : new Digital({ pin: ledPin, mode: Digital.Output });
  const button = buttonPin === null ? undefined : new Digital({ pin: buttonPin, mode: Digital.InputPullUp });
  // Given to the bus by mistake, the pin could stay low, which would reset the password.
  if (buttonPin !== null) chip.reservePin(buttonPin);
  return {
    resetCause: chip.resetCause(),
    macAddress: new Uint8Array(chip.macAddress()),
    udp: xsUdp,
    slots: new EspSlots(),
    watchdog: { feed: chip.feedWatchdog },
    freeMemory: freeHeapGauge(),
    restart: chip.restart,
    setLed: (lit) => led?.write(lit === ledActiveLow ? 0 : 1),
    buttonPressed: () => button?.read() === 0,
    pinUse: (pin) => (pin === ledPin ? "led" : pin === buttonPin ? "button" : chip.pinUse(pin)),
    openI2c,
  };
}

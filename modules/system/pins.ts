import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { BUS_SECTION, wiringOf } from "../logger/wiring.js";
import type { Wiring } from "../platform/line.js";
import type { Machine, PinUse } from "../platform/system.js";
import type { Settings } from "../storage/settings.js";
import { TIME_SECTION } from "./time/settings.js";

/** Pin numbers by the name of their field. */
type Pins = Readonly<Record<string, number | null>>;

const REASONS: Readonly<Record<Exclude<PinUse, "free">, string>> = frozen({
  missing: "the chip has no such pin",
  flash: "it belongs to the flash memory",
  "input-only": "it is an input only",
  led: "it drives the LED",
  button: "it is the button's",
});

/** Makes the settings refuse pins that the machine cannot spare, or that the bus or the clock chip has already. */
export function addPinChecks(settings: Settings, machine: Machine, board: Wiring): void {
  settings.addCheck(BUS_SECTION, (bus) =>
    checkPins(machine, busPins(wiringOf(board, bus)), rtcPins(settings.get(TIME_SECTION))),
  );
  settings.addCheck(TIME_SECTION, (time) =>
    checkPins(machine, rtcPins(time), busPins(wiringOf(board, settings.get(BUS_SECTION)))),
  );
}

function busPins({ rxPin, txPin, powerPin }: Wiring): Pins {
  return { rxPin, txPin, powerPin };
}

function rtcPins({ rtc, sdaPin, sclPin }: Values<typeof TIME_SECTION.fields>): Pins {
  return rtc === "none" ? {} : { sdaPin, sclPin };
}

function checkPins(machine: Machine, chosen: Pins, others: Pins): void {
  const all = { ...chosen, ...others };
  for (const field in chosen) {
    const pin = chosen[field];
    if (typeof pin !== "number") continue;
    const use = machine.pinUse?.(pin) ?? "free";
    if (use !== "free" && !(use === "input-only" && field === "rxPin")) {
      const message = `Pin ${pin} cannot be used as "${field}": ${REASONS[use]}. Choose another.`;
      throw new Failure("pin-unusable", message, { field, pin, use });
    }
    const other = Object.keys(all).find((name) => name !== field && all[name] === pin);
    if (other) {
      const message = `Pin ${pin} would be both "${field}" and "${other}". Each needs its own.`;
      throw new Failure("pin-used-twice", message, { field, pin });
    }
  }
}

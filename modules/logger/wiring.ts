import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import type { Wiring } from "../platform/line.js";
import { KEY } from "../storage/keys.js";

export const PIN_FIELD = frozen({ type: "integer", min: 0, max: 48, optional: true });

/** What is left empty stays as the board has it. */
const WIRING_FIELDS = frozen({
  rxPin: { ...PIN_FIELD, label: "RX pin" },
  txPin: { ...PIN_FIELD, label: "TX pin" },
  invertRx: { type: "boolean", optional: true, label: "Invert RX" },
  invertTx: { type: "boolean", optional: true, label: "Invert TX" },
  powerPin: { ...PIN_FIELD, label: "Bus-power pin" },
});

export const BUS_SECTION = frozen({
  name: "bus",
  key: KEY.busSettings,
  fields: WIRING_FIELDS,
  check({ rxPin, txPin, powerPin }: Values<typeof WIRING_FIELDS>): void {
    const pins = [rxPin, txPin, powerPin];
    const pin = pins.find((one, index) => one !== null && pins.indexOf(one) < index);
    if (typeof pin !== "number") return;
    throw new Failure("pin-used-twice", `Pin ${pin} is given twice. RX, TX and bus power each need their own.`, {
      pin,
    });
  },
});

export function wiringOf(board: Wiring, settings: Values<typeof WIRING_FIELDS>): Wiring {
  return {
    rxPin: settings.rxPin ?? board.rxPin,
    txPin: settings.txPin ?? board.txPin,
    invertRx: settings.invertRx ?? board.invertRx,
    invertTx: settings.invertTx ?? board.invertTx,
    powerPin: settings.powerPin ?? board.powerPin,
  };
}

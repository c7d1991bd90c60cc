import { type Details, Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import type { Notice } from "./result.js";

/** What will happen. A name in braces stands for the detail of that name. */
export const CONFIRMATIONS = frozen({
  "overwrite-counter": "This overwrites the counter, from {from} to {to}. The meter does not keep the old reading.",
  freeze: "This replaces the due date and its value with today's. The meter does not keep the old ones.",
  "freeze-ports":
    "This replaces the due date and the values of all four ports with today's. The device does not keep the old ones.",
  "due-date-before-clock":
    "The next due date {date} is not after the new time, {today}, so the meter will store no due-date value.",
  "erase-months": "This erases all 15 monthly values. They cannot be restored.",
  "write-protect": "This turns write protection on. Only the button on the device turns it off again.",
  "user-lock": "This sets the user lock. Only a key from the manufacturer clears it again.",
  "application-reset": "An application reset can change what the meter sends, and some meters erase stored values.",
  "custom-telegram": "This telegram is sent as it is. Its effect is not checked, and the meter list does not follow.",
  "to-all": "This goes to address {address}, so every meter on the bus obeys it.",
  "sensor-addresses":
    "This readdresses the PLMaster (sensor: {sensor}) through address 254. Any other meter on the bus takes the address too.",
  "sensor-baud":
    "This switches all sensors to {baud} baud through address {address}. Any other meter on the bus switches too.",
  "select-port":
    "This goes to address 254, so every meter on the bus obeys it. Others may take it for a change of settings.",
  "freeze-all":
    "This goes to address 255. Every meter that can replaces its due date and value with today's, for good.",
  "telegram-all":
    "This sends an application reset to address 255. Every TMP-A switches, and other meters may change what they send.",
  "assign-addresses":
    "This searches the bus and gives each meter at address 0 a free primary address, from {first} on.",
});

/** Why a command is refused, or did not succeed. */
export const PROBLEMS = frozen({
  "no-such-command": "There is no command {name} here. The commands are: {known}.",
  "nothing-to-set": "Give at least one of: {fields}.",
  "time-unknown": "The time of day is not known yet. Give the time to set.",
  "value-unknown": "This telegram has to repeat {field}, which no readout has told. Read the meter first.",
  "fixed-baud": "This converter has a fixed baud rate, so the meter would be out of reach. Use a serial converter.",
  "too-many-records": "One selection holds 31 bytes, and these records need {length}. Choose fewer.",
  "counter-too-large": "The counter stands at {counter}, which has more than 7 digits. Set the counter as well.",
  "due-date-past": "The next due date {date} is not after the meter's date, {today}. Give a later one.",
  "needs-meter": "{name} must be read back, and no meter answers at address 255. Give the meter's own address.",
  "address-in-use": "The address {address} is in use. Choose another, or move that meter first.",
  "no-free-address": "No primary address from {first} to 250 is free. Poll the remaining meters by id.",
  "write-protected":
    "The meter is write-protected. Hold its unprotect or service button for 5 seconds, then try again.",
  "other-devices": "Meter {meter} is on the bus too and would obey this telegram. Disconnect all others, or override.",
  "ambiguous-sensors": "Sensor {meter} could not be recognised afterwards. First give each its own {needs}.",
  "meter-exchanged":
    "Meter {found} answers in place of {expected}. Nothing was written. Read the meter, then try again.",
  "command-running": "The command {name} is still running. Wait until it has finished.",
  "not-taken": "The meter did not take: {fields}. Check that this model can change it.",
  "maybe-locked": "The meter did not take: {fields}. If its user lock is set, unlock it first.",
  "not-acknowledged": "The meter did not acknowledge the telegram. Check the wiring, and that this model knows it.",
  "baud-reverted":
    "The meter was silent at {baud} baud, so it is back at {previous}. Check that the converter can do this rate.",
  "cannot-address": "This model takes no primary address in the standard way. Use its own command.",
  "side-effect": "The meter took it, but has also changed: {fields}. Set that again.",
  "meter-lost": "After the telegram the meter answers neither as before nor as it now should. Scan the bus for it.",
  "some-failed": "It failed for {failed} of {total} meters. Each of them is listed with its problem.",
});

export type ConfirmationCode = keyof typeof CONFIRMATIONS;
export type ProblemCode = keyof typeof PROBLEMS;

export function confirmation(code: ConfirmationCode, details?: Details): Notice {
  return { code, message: fill(CONFIRMATIONS[code], details), details };
}

export function problem(code: ProblemCode, details?: Details): Failure {
  return new Failure(code, fill(PROBLEMS[code], details), details);
}

/** Throws unless the user has agreed to what will happen. */
export function requireConfirmation(notice: Notice | undefined, confirmed: boolean | undefined): void {
  if (!notice || confirmed) return;
  const { code, message, details } = notice;
  throw new Failure("confirmation-required", `${message} Confirm to go ahead.`, { ...details, confirmation: code });
}

function fill(text: string, details: Details = {}): string {
  return text.replace(/\{(\w+)\}/g, (_, name: string) => String(details[name]));
}

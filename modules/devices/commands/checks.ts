// What a readout proves about a write.
import { MINUTE } from "../../base/time.js";
import type { WriteCommand } from "./command.js";
import { commandsOf, isCounter } from "./device-state.js";
import type { Plan } from "./plan.js";
import type { Check, Setting, State } from "./result.js";

/** How far a clock and a counter may move between the write and the readout after it. */
const CLOCK_DRIFT = 2 * MINUTE;
const COUNTER_DRIFT = 10_000;
/** A counter may roll over meanwhile, at seven digits or more. */
const LEAST_ROLLOVER = 10 ** 7;

/** One check for each thing that the command should have changed. */
export function checksOf({ command, device, given }: Plan, after: State): Check[] {
  const before = device.state;
  const expected = (command as WriteCommand).expect?.({ ...before, ...given }, after) ?? given;
  return Object.keys(expected).map((field) => {
    const wanted = expected[field] ?? null;
    const found = after[field] ?? null;
    const told = wanted !== null && found !== null;
    return { field, wanted, found, ok: told ? wasApplied(field, wanted, found, before[field]) : null };
  });
}

/** A failed check for each other setting that has changed, and each other counter that has jumped. */
export function sideEffectsOf({ command, device, given }: Plan, after: State): Check[] {
  if ("expect" in command) return [];
  const checks: Check[] = [];
  const commands = commandsOf(device);
  for (const field in device.state) {
    // A due date that the new time has passed moves on.
    if (field in given || field === "time" || (field === "nextDueDate" && "time" in given)) continue;
    const wanted = device.state[field] ?? null;
    const found = after[field] ?? null;
    if (wanted === null || found === null || String(wanted) === String(found)) continue;
    if (isCounter(field) && isNormalAdvance(Number(wanted), Number(found))) continue;
    if (Object.values(commands).some(({ fields }) => fields?.[field])) checks.push({ field, wanted, found, ok: false });
  }
  return checks;
}

function isNormalAdvance(before: number, after: number): boolean {
  return (((after - before) % LEAST_ROLLOVER) + LEAST_ROLLOVER) % LEAST_ROLLOVER <= COUNTER_DRIFT;
}

function wasApplied(field: string, wanted: Setting, found: Setting, before: Setting | undefined): boolean {
  if (field === "time") {
    const drift = Date.parse(`${found}:00Z`) - Date.parse(`${wanted}:00Z`);
    return drift >= 0 && drift <= CLOCK_DRIFT;
  }
  if (typeof wanted !== "number" || typeof found !== "number") return String(wanted) === String(found);
  if (isCounter(field) || field === "dueDateValue") {
    const drift = found - wanted;
    // If the write was ignored, the counter is nearer to its old value than to the new one.
    return drift >= 0 && drift <= Math.min(COUNTER_DRIFT, Math.abs(found - Number(before ?? -Infinity)));
  }
  // A fraction comes back as the nearest float.
  return Number.isInteger(wanted) ? wanted === found : Math.fround(wanted) === Math.fround(found);
}

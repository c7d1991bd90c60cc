import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { MINUTE } from "../base/time.js";
import type { Timer } from "../platform/clock.js";
import type { Machine, ResetCause } from "../platform/system.js";
import { type BootState, readBootState, tryUpdateBootState } from "./boot-state.js";
import { logEvent, type SystemContext } from "./context.js";

export interface Start {
  readonly cause: ResetCause;
  /** The last starts have aborted, so this one goes without polling and outputs. */
  readonly safeMode: boolean;
}

/** An abort within this time counts as one during start-up. It includes the first polls and the outputs' first work. */
const START_UP_DURATION = 5 * MINUTE;
const ABORTS_FOR_SAFE_MODE = 2;
const ABORTS_FOR_RECOVERY = 4;

const START_MESSAGES: Readonly<Record<ResetCause, string>> = frozen({
  "power-on": "Started after the power came on.",
  "reset-pin": "Started after the reset button was pressed.",
  restart: "Started after a requested restart.",
  watchdog: "Started after the watchdog found the device hung.",
  crash: "Started after a crash.",
  brownout: "Started after the supply voltage dropped. Check the power supply.",
  unknown: "Started.",
});

export const SAFE_MODE_MESSAGE =
  "The device aborted twice during start-up, so polling and outputs are off. " +
  "Undo the last change or update the firmware, then restart it.";

/** Call as soon as the store is open. Throws if safe mode aborts too and there is a recovery application to go to. */
export function recordStart(machine: Machine, store: SystemContext["store"]): Start {
  const state = readBootState(store.documents);
  const cause = resetCause(machine, state);
  const aborts = isAbort(cause) && state.startUpAborts !== undefined ? state.startUpAborts + 1 : 0;
  // A PC does not restart the program by itself, and does not know why it ended.
  tryUpdateBootState(store, { restartRequested: undefined, startUpAborts: machine.restart && aborts });
  if (aborts >= ABORTS_FOR_RECOVERY && machine.slots?.recovery) {
    throw new Failure("start-aborted", "The firmware aborts during start-up, even with polling and outputs off.");
  }
  return { cause, safeMode: aborts >= ABORTS_FOR_SAFE_MODE };
}

/** Logs the start. The timer ends start-up, on a machine that counts its aborts. */
export function reportStart(context: SystemContext, { cause, safeMode }: Start): Timer | undefined {
  logEvent(context, "started", START_MESSAGES[cause], { cause });
  if (safeMode) logEvent(context, "safe-mode", SAFE_MODE_MESSAGE, { cause });
  if (!context.machine.restart) return undefined;
  return context.clock.after(START_UP_DURATION, () => tryUpdateBootState(context.store, { startUpAborts: undefined }));
}

export function isAbort(cause: ResetCause): boolean {
  return cause === "crash" || cause === "watchdog";
}

/** The chip cannot tell a requested restart from the engine giving up, as it does when the heap runs out. */
function resetCause({ resetCause: cause, slots }: Machine, { restartRequested }: BootState): ResetCause {
  const fromRecovery = slots?.recovery && slots.pendingVerify();
  return cause === "restart" && !restartRequested && !fromRecovery ? "crash" : cause;
}

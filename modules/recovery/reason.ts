import { frozen } from "../base/frozen.js";
import type { ResetCause, SlotState } from "../platform/system.js";
import { isAbort } from "../system/start.js";
import type { ApplicationFailure } from "../system/update/recovery-data.js";

/** Why the recovery application runs in place of the application. */
export interface Reason {
  readonly code: "update-requested" | "interrupted" | "crashed" | "no-application" | ApplicationFailure["code"];
  readonly message: string;
}

export const NO_APPLICATION: Reason = frozen({
  code: "no-application",
  message: "The slot holds no whole firmware image, as after an upload that broke off.",
});

export function findReason(state: SlotState, cause: ResetCause, failure: ApplicationFailure | undefined): Reason {
  if (state === "invalid") return failure ?? { code: "start-failed", message: "The firmware could not start." };
  if (state !== "aborted") return { code: "update-requested", message: "The device waits for an update." };
  return isAbort(cause)
    ? { code: "crashed", message: "The firmware crashed or hung before it had passed its trial." }
    : { code: "interrupted", message: "A power cut or a reset interrupted the firmware's trial." };
}

// A user's command to one meter, from the request to its result.
import { toHex } from "../../base/hex.js";
import { ADDRESS_BROADCAST } from "../../mbus/link/frames.js";
import type { Profile } from "../profile.js";
import type { CommandRequest } from "./command.js";
import type { CommandContext, Meter } from "./context.js";
import { deviceStateOf } from "./device-state.js";
import { problem, requireConfirmation } from "./notices.js";
import { type Plan, plan, telegramsOf } from "./plan.js";
import type { CommandResult, OnProgress } from "./result.js";
import { preconditionFailure, write } from "./write.js";

export interface MeterCommandOptions {
  /** For a dry run on a meter that has not been read. */
  readonly assumed?: Profile | undefined;
  readonly onProgress?: OnProgress | undefined;
}

/**
 * Throws if nothing has been written; otherwise the result tells what came of it. A dry run works from the last
 * reading, or from the `assumed` profile, and leaves the bus alone.
 */
export async function runMeterCommand(
  context: CommandContext,
  meter: Meter,
  request: CommandRequest,
  { assumed, onProgress }: MeterCommandOptions = {},
): Promise<CommandResult> {
  const { target } = meter;
  const draft = plan(request, deviceStateOf(context.lastReading(meter), target.baud, assumed), target, context.now());
  const isWrite = "send" in draft.command;
  if (request.dryRun) return unverifiedResult(draft, isWrite ? preconditionFailure(context, meter, draft) : undefined);
  requireConfirmation(draft.confirmation, request.confirm);
  onProgress?.({ step: "queued", done: null });
  if (!isWrite) return sendFrame(context, draft, onProgress);

  return context.bus.run("user", async (master) => {
    onProgress?.({ step: "reading", done: null });
    // What the telegram repeats must be what the meter holds now, and not what it held at the last poll.
    const now = await context.read(master, meter);
    const final = plan(request, deviceStateOf(now.reading, now.meter.target.baud), now.meter.target, context.now());
    requireConfirmation(final.confirmation, request.confirm);
    return write(context, master, now.meter, final, onProgress);
  });
}

async function sendFrame(context: CommandContext, plan: Plan, onProgress?: OnProgress): Promise<CommandResult> {
  const { target, frame } = plan;
  const answer = await context.bus.run("user", (master) => {
    onProgress?.({ step: "writing", done: null });
    return master.exchange(target, frame);
  });
  const silent = !answer && target.address !== ADDRESS_BROADCAST;
  return {
    ...unverifiedResult(plan, silent ? problem("not-acknowledged") : undefined),
    answer: answer && toHex(answer, " "),
  };
}

function unverifiedResult(plan: Plan, failure: CommandResult["problem"]): CommandResult {
  const { confirmation } = plan;
  return { telegrams: telegramsOf(plan), confirmation, checks: [], ok: !failure, verified: false, problem: failure };
}

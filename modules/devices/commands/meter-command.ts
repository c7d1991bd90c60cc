// A user's command to one meter, from the order to its result.
import { toHex } from "../../base/hex.js";
import { ADDRESS_BROADCAST } from "../../mbus/link/frames.js";
import type { Profile } from "../profile.js";
import type { CommandRequest } from "./command.js";
import type { CommandContext, Meter } from "./context.js";
import { deviceStateOf } from "./device-state.js";
import { problem, requireConfirmation } from "./notices.js";
import { type Plan, plan, telegramsOf } from "./plan.js";
import type { CommandResult } from "./result.js";
import { preconditionFailure, write } from "./write.js";

/**
 * Throws if nothing has been written; otherwise the result tells what came of it. A dry run works from the last
 * reading, or from the `assumed` profile, and leaves the bus alone.
 */
export async function runMeterCommand(
  site: CommandContext,
  meter: Meter,
  order: CommandRequest,
  assumed?: Profile,
): Promise<CommandResult> {
  const { target } = meter;
  const draft = plan(order, deviceStateOf(site.lastReading(meter), target.baud, assumed), target, site.now());
  const isWrite = "send" in draft.command;
  if (order.dryRun) return unverifiedResult(draft, isWrite ? preconditionFailure(site, meter, draft) : undefined);
  requireConfirmation(draft.confirmation, order.confirm);
  if (!isWrite) return request(site, draft);

  return site.bus.run("user", async (master) => {
    // What the telegram repeats must be what the meter holds now, and not what it held at the last poll.
    const now = await site.read(master, meter);
    const final = plan(order, deviceStateOf(now.reading, now.meter.target.baud), now.meter.target, site.now());
    requireConfirmation(final.confirmation, order.confirm);
    return write(site, master, now.meter, final);
  });
}

async function request(site: CommandContext, plan: Plan): Promise<CommandResult> {
  const { target, frame } = plan;
  const answer = await site.bus.run("user", (master) => master.exchange(target, frame));
  const silent = !answer && target.address !== ADDRESS_BROADCAST;
  return {
    ...unverifiedResult(plan, silent ? problem("not-acknowledged") : undefined),
    answer: answer && toHex(answer, " "),
  };
}

function unverifiedResult(plan: Plan, trouble: CommandResult["problem"]): CommandResult {
  const { confirmation } = plan;
  return { telegrams: telegramsOf(plan), confirmation, checks: [], ok: !trouble, verified: false, problem: trouble };
}

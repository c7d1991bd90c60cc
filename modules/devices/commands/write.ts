// Carries out a write: guards, the telegram, and the readout that alone shows whether it was applied.
import { Failure } from "../../base/failure.js";
import { CI_OFFSET, DATA_OFFSET } from "../../mbus/link/frames.js";
import { meterFailure } from "../../mbus/master/failures.js";
import { ANY_METER } from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import { checksOf, sideEffectsOf } from "./checks.js";
import type { WriteCommand } from "./command.js";
import type { AddressChange, CommandContext, Meter } from "./context.js";
import { deviceStateOf, isCounter } from "./device-state.js";
import { locateOrRevertBaud } from "./locate.js";
import { problem } from "./notices.js";
import { isListed, refuseOccupied } from "./occupancy.js";
import { type Plan, telegramsOf } from "./plan.js";
import type { Check, CommandResult, OnProgress, State } from "./result.js";

/** Why the write would be rejected, as far as is known without the bus. */
export function preconditionFailure(context: CommandContext, meter: Meter, plan: Plan): Failure | undefined {
  if (plan.device.state.writeProtected && !(plan.command as WriteCommand).whileProtected)
    return problem("write-protected");
  if (changes(plan, "baud") && context.bus.fixedBaud) return problem("fixed-baud");
  for (const field of ["address", "id"]) {
    const address = plan.given[field] as number | string;
    if (changes(plan, field) && isListed(context, address, meter)) return problem("address-in-use", { address });
  }
  return undefined;
}

/** The plan must come from a readout in the same bus job. */
export async function write(
  context: CommandContext,
  master: Master,
  meter: Meter,
  plan: Plan,
  onProgress?: OnProgress,
): Promise<CommandResult> {
  const { target, frame, given } = plan;
  const unmet = preconditionFailure(context, meter, plan);
  if (unmet) throw unmet;
  onProgress?.({ step: "writing", done: null });
  await refuseOccupiedAddresses(master, plan);
  if ((plan.command as WriteCommand).rescales || Object.keys(given).some(isCounter)) context.beforeCounterWrite(meter);
  const change = addressChangeOf(plan);
  if (Object.keys(change).length) context.beforeAddressChange(meter, change);
  // After a lost E5 the meter may have moved all the same.
  const silence = await master.send(target, frame[CI_OFFSET]!, frame.subarray(DATA_OFFSET, -2)).catch(meterFailure);

  onProgress?.({ step: "verifying", done: null });
  const found = await readBack(context, master, meter, change).catch(Failure.from);
  const after = found instanceof Failure ? {} : found;
  const checks = checksOf(plan, after);
  const sideEffects = sideEffectsOf(plan, after);
  const verified = checks.every(({ ok }) => ok === true);
  let failure = found instanceof Failure ? found : explain(plan, checks, after);
  if (sideEffects.length) failure ??= problem("side-effect", { fields: fieldsOf(sideEffects) });
  if (silence && !verified) failure ??= problem("not-acknowledged");
  return {
    telegrams: telegramsOf(plan),
    confirmation: plan.confirmation,
    checks: [...checks, ...sideEffects],
    ok: !failure,
    verified: verified && !failure,
    problem: failure,
  };
}

async function readBack(context: CommandContext, master: Master, meter: Meter, change: AddressChange): Promise<State> {
  const found = await locateOrRevertBaud(master, meter, change);
  if (!found) throw problem("meter-lost");
  return deviceStateOf(context.acceptReadout(meter, found.readout, found.baud, found.shared), found.baud).state;
}

function addressChangeOf(plan: Plan): AddressChange {
  const { address, id = plan.device.state.id, baud } = plan.given;
  return {
    ...(changes(plan, "address") && { primary: Number(address) }),
    ...((changes(plan, "id") || changes(plan, "medium")) && { id: String(id) }),
    ...(changes(plan, "baud") && { baud: Number(baud) }),
  };
}

function changes({ given, device }: Plan, field: string): boolean {
  return field in given && given[field] !== device.state[field];
}

async function refuseOccupiedAddresses(master: Master, plan: Plan): Promise<void> {
  const { given, device, target } = plan;
  const { address, baud, timeout } = target;
  const own = String(device.state.secondary);
  if (changes(plan, "address")) await refuseOccupied(master, { address: Number(given.address), baud, timeout }, own);
  if (changes(plan, "id")) {
    await refuseOccupied(master, { address: String(given.id).padEnd(ANY_METER.length, "F"), baud, timeout });
  }
  if (changes(plan, "baud") && typeof address === "number") {
    await refuseOccupied(master, { address, baud: Number(given.baud), timeout }, own);
  }
}

function explain({ command, given, target }: Plan, checks: readonly Check[], after: State): Failure | undefined {
  const failed = checks.filter(({ ok }) => ok === false);
  if (!failed.length) return undefined;
  if ("baud" in given) return problem("baud-reverted", { baud: Number(given.baud), previous: target.baud });
  const code = after.writeProtected ? "write-protected" : ((command as WriteCommand).failureCode ?? "not-taken");
  return problem(code, { fields: fieldsOf(failed) });
}

function fieldsOf(checks: readonly Check[]): string {
  return checks.map(({ field }) => field).join(", ");
}

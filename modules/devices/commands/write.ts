// Carries out a write: guards, the telegram, and the readout that alone shows whether it took.
import { Failure } from "../../base/failure.js";
import { CI_OFFSET, DATA_OFFSET } from "../../mbus/link/frames.js";
import { ANY_METER } from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import { checksOf, sideEffectsOf } from "./checks.js";
import type { WriteCommand } from "./command.js";
import type { AddressChange, CommandContext, Meter } from "./context.js";
import { deviceStateOf, isCounter } from "./device-state.js";
import { locateOrRevertBaud } from "./locate.js";
import { problem } from "./notices.js";
import { isListed, meterFailure, refuseOccupied } from "./occupancy.js";
import { type Plan, telegramsOf } from "./plan.js";
import type { Check, CommandResult, State } from "./result.js";

/** Why the write would be refused, as far as is known without the bus. */
export function preconditionFailure(site: CommandContext, meter: Meter, plan: Plan): Failure | undefined {
  if (plan.subject.state.writeProtected && !(plan.command as WriteCommand).whileProtected)
    return problem("write-protected");
  if (changes(plan, "baud") && site.bus.fixedBaud) return problem("fixed-baud");
  for (const field of ["address", "id"]) {
    const address = plan.given[field] as number | string;
    if (changes(plan, field) && isListed(site, address, meter)) return problem("address-in-use", { address });
  }
  return undefined;
}

/** The plan must come from a readout under this hold of the bus. */
export async function write(site: CommandContext, master: Master, meter: Meter, plan: Plan): Promise<CommandResult> {
  const { target, frame, given } = plan;
  const refusal = preconditionFailure(site, meter, plan);
  if (refusal) throw refusal;
  await refuseOccupiedAddresses(master, plan);
  if ((plan.command as WriteCommand).rescales || Object.keys(given).some(isCounter)) site.beforeCounterWrite(meter);
  const move = addressChangeOf(plan);
  if (Object.keys(move).length) site.beforeAddressChange(meter, move);
  // After a lost E5 the meter may have moved all the same.
  const silence = await master.send(target, frame[CI_OFFSET]!, frame.subarray(DATA_OFFSET, -2)).catch(meterFailure);

  const found = await readBack(site, master, meter, move).catch(Failure.from);
  const after = found instanceof Failure ? {} : found;
  const checks = checksOf(plan, after);
  const sideEffects = sideEffectsOf(plan, after);
  const verified = checks.every(({ ok }) => ok === true);
  let trouble = found instanceof Failure ? found : explain(plan, checks, after);
  if (sideEffects.length) trouble ??= problem("side-effect", { fields: fieldsOf(sideEffects) });
  if (silence && !verified) trouble ??= problem("not-acknowledged");
  return {
    telegrams: telegramsOf(plan),
    confirmation: plan.confirmation,
    checks: [...checks, ...sideEffects],
    ok: !trouble,
    verified: verified && !trouble,
    problem: trouble,
  };
}

async function readBack(site: CommandContext, master: Master, meter: Meter, move: AddressChange): Promise<State> {
  const found = await locateOrRevertBaud(master, meter, move);
  if (!found) throw problem("meter-lost");
  return deviceStateOf(site.acceptReadout(meter, found.readout, found.baud, found.shared), found.baud).state;
}

function addressChangeOf(plan: Plan): AddressChange {
  const { address, id = plan.subject.state.id, baud } = plan.given;
  return {
    ...(changes(plan, "address") && { primary: Number(address) }),
    ...((changes(plan, "id") || changes(plan, "medium")) && { id: String(id) }),
    ...(changes(plan, "baud") && { baud: Number(baud) }),
  };
}

function changes({ given, subject }: Plan, field: string): boolean {
  return field in given && given[field] !== subject.state[field];
}

async function refuseOccupiedAddresses(master: Master, plan: Plan): Promise<void> {
  const { given, subject, target } = plan;
  const { address, baud, timeout } = target;
  const own = String(subject.state.secondary);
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

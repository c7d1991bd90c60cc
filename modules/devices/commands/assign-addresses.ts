import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { ADDRESS_TEST, MAX_PRIMARY_ADDRESS } from "../../mbus/link/frames.js";
import { PATIENT_TIMEOUT } from "../../mbus/link/timing.js";
import { selectableAs } from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import { linkAddress, selectionFrame } from "../../mbus/master/requests.js";
import type { Target } from "../../mbus/master/target.js";
import type { Findings } from "../../mbus/scan/findings.js";
import { scanOptions } from "../../mbus/scan/options.js";
import { Scan } from "../../mbus/scan/scan.js";
import { outcomeOf } from "./broadcast.js";
import type { BusCommand, BusJob } from "./command.js";
import type { CommandContext, Meter } from "./context.js";
import { commandsOf, deviceStateOf } from "./device-state.js";
import { problem } from "./notices.js";
import { knownBauds, listedAddresses, tryReadout } from "./occupancy.js";
import { plan } from "./plan.js";
import type { MeterOutcome } from "./result.js";
import { addressRecord, CI, userData } from "./standard.js";
import { write } from "./write.js";

type Assignment = { readonly first: number };

/** A dry run shows the telegrams for this many meters. */
const MOST_PREVIEWED = 4;

export const ASSIGN_ADDRESSES = frozen<BusCommand<Assignment>>({
  label: "Give free primary addresses to all meters at address 0",
  fields: { first: { type: "integer", label: "Lowest address", min: 1, max: MAX_PRIMARY_ADDRESS, default: 1 } },
  confirm: "assign-addresses",
  scans: true,
  preview: previewAssignments,
  run: assignAddresses,
});

function previewAssignments({ first }: Assignment, context: CommandContext): Uint8Array[] {
  const frames: Uint8Array[] = [];
  const taken = listedAddresses(context);
  let address = first;
  for (const { primary, secondary } of context.meters()) {
    if (primary !== 0 || !secondary) continue;
    while (taken[address]) address++;
    if (address > MAX_PRIMARY_ADDRESS || frames.length === 2 * MOST_PREVIEWED) break;
    const target = { address: selectableAs(secondary) };
    frames.push(selectionFrame(target)!, userData(linkAddress(target), [CI.data, ...addressRecord(address++)]));
  }
  return frames;
}

async function assignAddresses(job: BusJob<Assignment>): Promise<void> {
  const { context, onProgress } = job;
  const scan = new Scan(context.bus, scanOptions({ method: "secondary", bauds: job.bauds }));
  scan.onProgress = ({ done }) => onProgress({ step: "scanning", done });
  await scan.run();
  const { findings } = scan;
  const bauds = await context.bus.run("user", (master) => baudsInUse(master, job, findings));
  const addresses = new FreeAddresses(job, findings, bauds);
  const assignAt = (target: Target): Promise<MeterOutcome | undefined> =>
    context.bus.run("user", (master) => assign(master, context, target, addresses));
  let leftAtZero = false;
  for (let index = 0; index < findings.count; index++) {
    onProgress({ step: "writing", done: index / findings.count });
    const { primary, secondary, baud, selectable, late } = findings.get(index);
    if (primary !== 0 || !selectable) continue;
    const target = { address: selectableAs(secondary!), baud, timeout: late ? PATIENT_TIMEOUT : undefined };
    const outcome = (await assignAt(target)) ?? { secondary, primary: 0, problem: "no-answer" };
    if (outcome.problem) leftAtZero = true;
    job.report(outcome);
  }
  onProgress({ step: "verifying", done: null });
  // A meter that cannot be selected is reached once it has address 0 to itself.
  const unselectable: (string | null)[] = [];
  for (const baud of leftAtZero ? [] : bauds) {
    const outcome = await assignAt({ address: 0, baud });
    if (!outcome) continue;
    unselectable.push(outcome.secondary);
    job.report(outcome);
  }
  reportMissed(job, findings, unselectable);
}

/** The job's rates at which there is a meter. An unused rate would cost three timeouts for each address given. */
async function baudsInUse(
  master: Master,
  { context, bauds }: BusJob<Assignment>,
  findings: Findings,
): Promise<number[]> {
  // On the command line the line was not open yet when the job's rates were chosen.
  if (context.bus.fixedBaud) return bauds.slice(0, 1);
  const known = new Set(knownBauds(context));
  for (let index = 0; index < findings.count; index++) known.add(findings.get(index).baud);
  const inUse: number[] = [];
  for (const baud of bauds) {
    const answers = (address: number): Promise<boolean> => master.probe({ address, baud });
    if (known.has(baud) || (await answers(ADDRESS_TEST)) || (await answers(0))) inUse.push(baud);
  }
  return inUse;
}

/** A listed meter at address 0 that has not answered still has that address. */
function reportMissed(job: BusJob<Assignment>, findings: Findings, unselectable: readonly (string | null)[]): void {
  for (const meter of job.context.meters()) {
    const { number, secondary, primary, target } = meter;
    if (primary !== 0 || !job.bauds.includes(target.baud)) continue;
    if (findings.indexOf(meter) >= 0 || unselectable.includes(secondary)) continue;
    job.report({ number, secondary, primary, problem: "no-answer" });
  }
}

/** Undefined if no meter answers. */
async function assign(
  master: Master,
  context: CommandContext,
  target: Target,
  addresses: FreeAddresses,
): Promise<MeterOutcome | undefined> {
  const readout = await tryReadout(master, target);
  if (readout instanceof Failure) {
    return readout.code === "no-answer" ? undefined : { secondary: null, primary: 0, problem: readout.code };
  }
  const { secondary } = outcomeOf(readout);
  const meter = { number: knownAs(context, secondary)?.number, secondary, primary: 0, target };
  const outcome = { number: meter.number, secondary, primary: 0 };
  const device = deviceStateOf(context.acceptReadout(meter, readout, target.baud), target.baud);
  if (!("set-address" in commandsOf(device))) return { ...outcome, problem: "cannot-address" };
  const address = await addresses.next(master);
  try {
    const request = { name: "set-address", parameters: { address } };
    const result = await write(context, master, meter, plan(request, device, target, undefined));
    if (!result.ok) return { ...outcome, problem: result.problem!.code };
    addresses.take();
    return { ...outcome, primary: address };
  } catch (error) {
    if (Failure.from(error).code !== "write-protected") throw error;
    return { ...outcome, problem: "write-protected" };
  }
}

function knownAs(context: CommandContext, secondary: string | null): Meter | undefined {
  for (const meter of context.meters()) if (secondary && meter.secondary === secondary) return meter;
  return undefined;
}

/** Addresses that are not on the list, that the scan has not found, and at which nothing answers. */
class FreeAddresses {
  readonly #first: number;
  readonly #bauds: readonly number[];
  readonly #taken: Uint8Array;
  #address: number;

  constructor(job: BusJob<Assignment>, findings: Findings, bauds: readonly number[]) {
    this.#first = job.given.first;
    this.#bauds = bauds;
    this.#taken = listedAddresses(job.context);
    this.#address = job.given.first;
    for (let index = 0; index < findings.count; index++) this.#taken[findings.get(index).primary ?? 0] = 1;
  }

  async next(master: Master): Promise<number> {
    for (; this.#address <= MAX_PRIMARY_ADDRESS; this.#address++) {
      if (!this.#taken[this.#address] && !(await this.#answers(master))) return this.#address;
    }
    throw problem("no-free-address", { first: this.#first });
  }

  take(): void {
    this.#address++;
  }

  async #answers(master: Master): Promise<boolean> {
    for (const baud of this.#bauds) if (await master.probe({ address: this.#address, baud })) return true;
    return false;
  }
}

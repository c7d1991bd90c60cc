// The PLMaster is configured through address 254. Each command holds the bus until the list has followed, since a
// poll in between could find one sensor at another's address.
import { Failure } from "../../base/failure.js";
import { validateField } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { ADDRESS_BROADCAST, ADDRESS_TEST } from "../../mbus/link/frames.js";
import type { Master } from "../../mbus/master/master.js";
import type { Target } from "../../mbus/master/target.js";
import { encodeId } from "../../mbus/records/encode.js";
import { outcomeOf, sendAt } from "../commands/broadcast.js";
import type { BusCommand, BusCommands, BusJob } from "../commands/command.js";
import type { AddressChange, CommandContext } from "../commands/context.js";
import { problem } from "../commands/notices.js";
import { isListed, refuseOccupied, tryReadout } from "../commands/occupancy.js";
import type { MeterOutcome } from "../commands/result.js";
import { addressRecord, baudRateCi, CI, FIELD, userData } from "../commands/standard.js";
import {
  type Addressing,
  isSensor,
  KIND,
  refuseAbsentInBlock,
  refuseOthersInBlock,
  requireUnique,
  SENSORS,
} from "./plmaster-guards.js";

export const MODEL = "Jean Müller PLMaster";

const ALL_SENSORS = 0xff;
const LAST_BLOCK_START = 190;

const SENSOR = frozen({
  type: "choice",
  label: "Sensor",
  choices: ["all", ...Array.from({ length: SENSORS }, (_, index) => index + 1)],
});

const SET_ADDRESS = frozen<BusCommand<Addressing>>({
  label: "Set the primary address of one PLMaster sensor, or of all 60",
  fields: { sensor: SENSOR, address: { ...FIELD.address, label: "Primary address; for all, the first" } },
  confirm: "sensor-addresses",
  alone: true,
  validate({ sensor, address }, context) {
    if (sensor === "all") validateField("address", { ...FIELD.address, max: LAST_BLOCK_START }, address);
    else if (isListed(context, address)) throw problem("address-in-use", { address });
    refuseOthersInBlock(context, { sensor, address });
    requireUnique(context, "secondary");
  },
  frame: ({ sensor, address }) => toSensor(sensor, addressRecord(address)),
  run: (job) => readdress(job, "secondary", {}, (offset) => job.given.address + offset),
});

const SET_ID = frozen<BusCommand<Addressing>>({
  label: "Set the id of one PLMaster sensor, or of all 60",
  fields: { sensor: SENSOR, id: { ...FIELD.id, label: "Id; for all, the last two digits become 01 to 60" } },
  confirm: "sensor-addresses",
  alone: true,
  validate({ sensor, id }, context) {
    if (sensor !== "all" && isListed(context, id + KIND)) throw problem("address-in-use", { address: id });
    refuseOthersInBlock(context, { sensor, id });
    requireUnique(context, "primary");
  },
  frame: ({ sensor, id }) => toSensor(sensor, [0x07, 0x79, ...encodeId(id), 0xa5, 0x36, 0x10, 0x02]),
  run(job) {
    const { sensor, id } = job.given;
    const numbered = (offset: number): string => id.slice(0, 6) + String(offset + 1).padStart(2, "0");
    const change = { id: sensor === "all" ? `${id.slice(0, 6)}FF` : id };
    return readdress(job, "primary", change, (offset) => (sensor === "all" ? numbered(offset) : id) + KIND);
  },
});

const SET_BAUD = frozen<BusCommand<{ baud: number; address: number }>>({
  label: "Set the baud rate of all PLMaster sensors",
  fields: {
    baud: FIELD.baud,
    address: { type: "choice", label: "Send to", choices: [ADDRESS_TEST, ADDRESS_BROADCAST], default: ADDRESS_TEST },
  },
  confirm: "sensor-baud",
  alone: true,
  validate(_, { bus }) {
    if (bus.fixedBaud) throw problem("fixed-baud");
  },
  frame: ({ baud, address }) => userData(address, [baudRateCi(baud)]),
  run: (job) => job.context.bus.run("user", (master) => switchBaud(master, job)),
});

export const PLMASTER_COMMANDS = frozen<BusCommands>({
  "plmaster-address": SET_ADDRESS,
  "plmaster-id": SET_ID,
  "plmaster-baud": SET_BAUD,
});

function toSensor(sensor: Addressing["sensor"], record: readonly number[]): Uint8Array {
  return userData(ADDRESS_TEST, [CI.data, ...record, 0x0f, sensor === "all" ? ALL_SENSORS : sensor]);
}

/** No telegram tells which listed sensor has which number, so any of them may be the one that moves. */
function markSensorsAsChanging(context: CommandContext, change: AddressChange): void {
  for (const meter of context.meters()) if (isSensor(meter)) context.beforeAddressChange(meter, change);
}

/** The manual promises no selection with wildcards, so a known sensor is asked by its own address. */
function anySensor(context: CommandContext): Target["address"] {
  for (const meter of context.meters()) if (isSensor(meter)) return meter.secondary!;
  return ADDRESS_TEST;
}

function readdress(
  job: BusJob<Addressing>,
  stays: "primary" | "secondary",
  change: AddressChange,
  newAddress: (offset: number) => number | string,
): Promise<void> {
  const { context, given } = job;
  const baud = job.bauds[0]!;
  return context.bus.run("user", async (master) => {
    job.onProgress({ step: "writing", done: null });
    if (given.sensor !== "all") await refuseOccupied(master, { address: newAddress(0), baud });
    else if (job.override) await refuseAbsentInBlock(master, job);
    markSensorsAsChanging(context, change);
    await sendAt(master, job.frame, baud);
    let doubtful = job.override;
    const count = given.sensor === "all" ? SENSORS : 1;
    for (let offset = 0; offset < count; offset++) {
      job.onProgress({ step: "verifying", done: offset / count });
      const outcome = await readSensor(master, context, newAddress(offset), baud, stays);
      if (outcome.problem) doubtful = true;
      job.report(outcome);
    }
    if (doubtful) await findAgain(master, job, stays);
  });
}

async function readSensor(
  master: Master,
  context: CommandContext,
  address: number | string,
  baud: number,
  stays: "primary" | "secondary",
): Promise<MeterOutcome> {
  const readout = await tryReadout(master, { address, baud });
  if (readout instanceof Failure) {
    const asked =
      typeof address === "number" ? { primary: address, secondary: null } : { primary: null, secondary: address };
    return { ...asked, problem: readout.code };
  }
  const outcome = outcomeOf(readout);
  if (!isSensor(outcome)) return { ...outcome, problem: "wrong-meter" };
  const mark = stays === "primary" ? outcome.primary : outcome.secondary;
  for (const meter of context.meters()) {
    if (!isSensor(meter) || meter[stays] !== mark) continue;
    context.acceptReadout(meter, readout, baud);
    return { ...outcome, number: meter.number };
  }
  return outcome;
}

/** Any listed meter may have moved, so each is read by the address that the telegram cannot have changed. */
async function findAgain(master: Master, job: BusJob<Addressing>, stays: "primary" | "secondary"): Promise<void> {
  for (const meter of job.context.meters()) {
    const address = meter[stays];
    const readout = address ? await tryReadout(master, { ...meter.target, address }) : undefined;
    if (!(readout instanceof Uint8Array)) continue;
    const shared = job.override && outcomeOf(readout).primary === job.given.address;
    job.context.acceptReadout(meter, readout, meter.target.baud, shared);
  }
}

async function switchBaud(master: Master, job: BusJob<{ baud: number; address: number }>): Promise<void> {
  const { context, given } = job;
  const { baud } = given;
  const previous = job.bauds[0]!;
  const sensor = anySensor(context);
  job.onProgress({ step: "writing", done: null });
  markSensorsAsChanging(context, { baud });
  await sendAt(master, job.frame, previous);
  if (!(await master.probe({ address: sensor, baud }))) {
    await sendAt(master, userData(given.address, [baudRateCi(previous)]), baud);
    const back = await master.probe({ address: sensor, baud: previous });
    throw back ? problem("baud-reverted", { baud, previous }) : problem("meter-lost");
  }
  job.onProgress({ step: "verifying", done: null });
  for (const meter of context.meters()) {
    const readout = await tryReadout(master, { ...meter.target, baud });
    const { number, secondary, primary } = meter;
    if (!(readout instanceof Failure) && outcomeOf(readout).secondary === secondary) {
      context.acceptReadout(meter, readout, baud);
      job.report({ number, secondary, primary });
    } else if (isSensor(meter)) job.report({ number, secondary, primary, problem: "not-taken" });
  }
}

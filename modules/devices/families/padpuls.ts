import { frozen } from "../../base/frozen.js";
import { hexNumber } from "../../base/hex.js";
import { ADDRESS_TEST, primaryOf } from "../../mbus/link/frames.js";
import { encodeBcd } from "../../mbus/records/encode.js";
import { readHeader } from "../../mbus/records/header.js";
import { MEDIUM_NAMES } from "../../mbus/records/media.js";
import { broadcast, outcomeOf } from "../commands/broadcast.js";
import type { BusCommand, WriteCommand } from "../commands/command.js";
import { CI, FIELD, SET_ADDRESS, SET_BAUD, SET_CLOCK, userData, WRITE_PROTECT } from "../commands/standard.js";
import { DeviceReadout } from "../device-readout.js";
import type { Profile } from "../profile.js";
import {
  COUNTER_DIF,
  counterState,
  type DueDateCounter,
  FREEZE,
  identityOf,
  OPTIONAL,
  parameterRecords,
} from "./due-date-counter.js";

type PadPuls = DueDateCounter & {
  readonly port: number;
  readonly unit: string;
  readonly numerator: number;
  readonly denominator: number;
  readonly tariffA: boolean;
  readonly tariffB: boolean;
  readonly sampling: string;
};

const REL = 0x48ac;
const PORTS = 4;
const EEPROM_ERROR_BIT = 3;
const PROTECTED_BIT = 7;
/** The manufacturer data are info, numerator, denominator and contacts. These are the bits of the first. */
const BLOCK_LENGTH = 4;
const PORT_BITS = 0x03;
const TARIFF_A = 0x10;
const TARIFF_B = 0x20;
const LONG_SAMPLING = 0x40;

/** What one step of the counter is worth, by VIF. The names can be typed on any keyboard. */
// biome-ignore format: a row per quantity
const UNITS = frozen<readonly string[]>([
  "1mWh", "10mWh", "100mWh", "1Wh", "10Wh", "100Wh", "1kWh", "10kWh",
  "1J", "10J", "100J", "1kJ", "10kJ", "100kJ", "1MJ", "10MJ",
  "1mL", "10mL", "100mL", "1L", "10L", "100L", "1m3", "10m3",
  "1g", "10g", "100g", "1kg", "10kg", "100kg", "1t", "10t",
]);
const HCA = "HCA";
const HCA_VIF = 0x6e;

const MEDIUM = frozen({ type: "choice", label: "Medium", choices: MEDIUM_NAMES, optional: true });
const COUNTER = frozen({
  counter: { type: "integer", label: "Counter, in steps of the unit", min: 0, max: 99_999_999, optional: true },
  unit: { type: "choice", label: "Unit", choices: [...UNITS, HCA], optional: true },
});
const WEIGHT = frozen({
  numerator: { type: "integer", label: "Steps per pulse: numerator", min: 0, max: 99, optional: true },
  denominator: { type: "integer", label: "Steps per pulse: denominator", min: 1, max: 256, optional: true },
});
const OPTIONS = frozen({
  tariffA: { type: "boolean", label: "Tariff A: port 2 switches the tariff of port 1", optional: true },
  tariffB: { type: "boolean", label: "Tariff B: port 4 switches the tariff of port 3", optional: true },
  sampling: { type: "choice", label: "Sampling time", choices: ["short", "long"], optional: true },
});

/** The device ignores a parameter telegram that does not end in the options and the weight. */
const PARAMETERS = frozen<Pick<WriteCommand<PadPuls>, "repeatedFields" | "prepare" | "send">>({
  repeatedFields: (given) => [
    "port",
    ...Object.keys({ ...OPTIONS, ...WEIGHT }),
    ...identityOf(given),
    ...("counter" in given ? ["unit"] : []),
  ],
  // The unit is the counter's VIF, so it cannot be sent alone.
  prepare: (given, { counter }) => ("unit" in given ? { counter, ...given } : given),
  send: (next, given, link) => [
    CI.data,
    ...(link === ADDRESS_TEST ? portRecord(next.port) : []),
    ...parameterRecords(next, given, REL, "counter" in given ? vifOf(next.unit) : 0),
    0x0f,
    (next.tariffA ? TARIFF_A : 0) |
      (next.tariffB ? TARIFF_B : 0) |
      (next.sampling === "long" ? LONG_SAMPLING : 0) |
      (next.port - 1),
    encodeBcd(next.numerator, 1)[0]!,
    next.denominator % 256,
  ],
});

const SELECT_PORT = frozen<BusCommand<{ port: number; method: string }>>({
  label: "Choose the PadPuls port that answers at address 254",
  fields: {
    port: { type: "integer", label: "Port", min: 1, max: PORTS },
    method: { type: "choice", label: "Method", choices: ["new", "old"], default: "new" },
  },
  confirm: "select-port",
  alone: true,
  frame: ({ port, method }) =>
    userData(ADDRESS_TEST, [CI.data, ...(method === "new" ? portRecord(port) : [0x0f, port - 1])]),
  async run(job) {
    await broadcast(job);
    const target = { address: ADDRESS_TEST, baud: job.bauds[0]! };
    const readout = await job.context.bus.run("user", (master) => master.readout(target));
    const header = readHeader(readout);
    const chosen = header && portOf(new DeviceReadout(header, readout)) === job.given.port;
    job.report({ ...outcomeOf(readout), problem: chosen ? undefined : "not-taken" });
  },
});

export const PADPULS = frozen<Profile<PadPuls>>({
  name: "padpuls",
  model: "Relay PadPuls M4L",
  matches: { manufacturer: "REL", versions: Array.from({ length: 16 }, (_, index) => 0x10 + index) },
  statusFlags: { [EEPROM_ERROR_BIT]: "eeprom_error", [PROTECTED_BIT]: "write_protected" },

  details(readout) {
    const status = {
      writeProtected: readout.hasStatusBit(PROTECTED_BIT),
      eepromError: readout.hasStatusBit(EEPROM_ERROR_BIT),
    };
    const port = portOf(readout);
    if (!port) return status;
    const [info = 0, numerator = 0, denominator, contacts = 0] = readout.block;
    return {
      port,
      unit: unitOf(readout.find(({ dif }) => dif === COUNTER_DIF)?.vif),
      // After an EEPROM error it may be no BCD.
      numerator: /^\d+$/.test(hexNumber(numerator)) ? Number(hexNumber(numerator)) : null,
      denominator: denominator || 256,
      tariffA: (info & TARIFF_A) !== 0,
      tariffB: (info & TARIFF_B) !== 0,
      sampling: info & LONG_SAMPLING ? "long" : "short",
      contacts: [1, 2, 4, 8].map((bit) => (contacts & bit ? "closed" : "open")),
      ...status,
    };
  },

  /** No telegram names the device. Its ports are known by ids that end in 01 to 04, else by consecutive addresses. */
  device(readout) {
    const port = portOf(readout);
    if (!port) return undefined;
    const id = readout.numberedId(PORTS);
    if (id?.part === port) return { group: `REL-${id.stem}`, part: port };
    const first = (primaryOf(readout.plain) ?? 0) - port + 1;
    return first > 0 ? { group: `REL-at-${first}`, part: port } : undefined;
  },

  state: counterState,
  commands: {
    "set-address": { ...SET_ADDRESS, ...PARAMETERS },
    "set-id": { ...PARAMETERS, label: "Set the id and the medium", fields: { id: OPTIONAL.id, medium: MEDIUM } },
    "set-counter": { ...PARAMETERS, label: "Set the counter and its unit", fields: COUNTER },
    "set-weight": { ...PARAMETERS, label: "Set the pulse weight", fields: WEIGHT },
    "set-clock": { ...SET_CLOCK, repeatedFields: PARAMETERS.repeatedFields!, send: PARAMETERS.send },
    "set-due-date": { ...PARAMETERS, label: "Set the next due date", fields: { nextDueDate: OPTIONAL.nextDueDate } },
    "set-options": { ...PARAMETERS, label: "Set the tariff modes and the sampling time", fields: OPTIONS },
    "set-all": {
      ...PARAMETERS,
      label: "Set several things in one telegram",
      fields: { ...OPTIONAL, medium: MEDIUM, ...COUNTER, ...WEIGHT, ...OPTIONS },
    },
    "set-baud": { ...SET_BAUD, fields: { baud: { ...FIELD.baud, choices: [300, 2400] } } },
    freeze: { ...FREEZE, confirm: "freeze-ports" },
    "write-protect": WRITE_PROTECT,
  },
  busCommands: { "padpuls-select-port": SELECT_PORT },
});

function portOf({ block }: DeviceReadout): number | undefined {
  return block.length === BLOCK_LENGTH ? (block[0]! & PORT_BITS) + 1 : undefined;
}

/** It must be the first record. */
function portRecord(port: number): number[] {
  return [0x01, 0x7f, port - 1];
}

/** A unit that another tool has set is named by its VIF, so that a new counter keeps it. */
function unitOf(vif: number | undefined): string | null {
  if (vif === undefined || vif > 0x7f) return null;
  return vif === HCA_VIF ? HCA : (UNITS[vif] ?? `VIF ${hexNumber(vif)}`);
}

function vifOf(unit: string): number {
  if (unit === HCA) return HCA_VIF;
  return UNITS.includes(unit) ? UNITS.indexOf(unit) : Number.parseInt(unit.slice(-2), 16);
}

import { Decimal } from "../../base/decimal.js";
import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { hexNumber } from "../../base/hex.js";
import { CI_OFFSET } from "../../mbus/link/frames.js";
import type { State } from "../commands/result.js";
import type { DeviceReadout } from "../device-readout.js";
import type { Profile } from "../profile.js";
import { SIEMENS_2WR4_COMMANDS, type Siemens2wr4 } from "./2wr4-commands.js";
import { FAST_RECORDS, recordsIn } from "./2wr4-records.js";

/** The status bit that holds each value's sign. */
const SIGN_BITS = frozen<Readonly<Record<string, number>>>({ power: 5, volume_flow: 6, temperature_difference: 7 });
/** An application error, and a permanent or temporary one. */
const ERROR_BITS = 0x1a;

/** The manufacturer data are the firmware version, low byte first, and D0 to D2. These are the bits of D2. */
const BLOCK_LENGTH = 5;
const F0_WARNING = 0x01;
const MOUNTED_IN_FLOW = 0x80;

const AVERAGING_MINUTES = 0x71;

const CI_FIXED = 0x73;
const FIXED_UNITS_OFFSET = 13;
/** The fixed structure's two unit bytes, which also hold the medium. */
const FIXED_ENERGIES = frozen<readonly number[]>([0x04, 0x05, 0x06, 0x0e, 0x0f, 0x10]);
const FIXED_VOLUMES = frozen<readonly number[]>([0x6a, 0x6b]);
const FIXED_FAULT = frozen([0x3f, 0x7f, 0, 0, 0, 0, 0, 0, 0, 0]);

export const SIEMENS_2WR4 = frozen<Profile<Siemens2wr4>>({
  name: "2wr4",
  model: "Siemens 2WR4",
  matches: { manufacturer: "SIE", versions: [1], media: ["heat"] },
  identifies(readout) {
    if (!isFixed(readout)) return undefined;
    const { plain } = readout;
    const fits = FIXED_ENERGIES.includes(plain[FIXED_UNITS_OFFSET]!);
    return (fits && FIXED_VOLUMES.includes(plain[FIXED_UNITS_OFFSET + 1]!)) || isFixedFault(readout);
  },
  statusFlags: { 5: "negative_power", 6: "negative_flow", 7: "negative_temperature_difference" },
  fallbackBauds: [300],

  details(readout) {
    const telegram = telegramOf(readout);
    if (readout.block.length !== BLOCK_LENGTH) return { telegram };
    const [minor = 0, major, , , extras = 0] = readout.block;
    return {
      telegram,
      firmware: `${major}.${hexNumber(minor)}`,
      f0Warning: (extras & F0_WARNING) !== 0,
      mounting: extras & MOUNTED_IN_FLOW ? "flow" : "return",
    };
  },

  fault(readout) {
    if (!isFixedFault(readout) && (telegramOf(readout) !== "fault" || recordsIn(readout.plain).length))
      return undefined;
    const message =
      "The meter's M-Bus module has lost contact with the calculator and sends no values. Reseat the module.";
    return new Failure("module-fault", message);
  },

  label(meaning, _, readout) {
    if (isFixedFault(readout)) meaning.problem = "data_error";
    else if (meaning.quantity === "on_time") {
      meaning.label = meaning.function === "error" ? "fault_days" : "operating_days";
    } else if (meaning.storage === 1 && meaning.quantity !== "date") meaning.label = "previous_year";
  },

  amend(record, cursor, readout) {
    const { quantity, value, label } = record;
    if (label === "previous_year") record.name = record.name.replace("due date", "previous year");
    else if (label) {
      record.name = `${label === "fault_days" ? "Time in fault" : "Operating time"}${record.storage ? ", previous year" : ""}`;
    }
    // The meter keeps no year for its due date, and sends 0.
    if (quantity === "date" && typeof value === "string") record.value = `-${value.slice(-6)}`;
    // Two BCD digits cannot hold the shortest period for the maxima, 7.5 minutes, which is sent as 7.
    if (cursor.vif === AVERAGING_MINUTES && cursor.byte(0) === 0x07) record.value = new Decimal(450n, 0);
    const signBit = record.function === "instantaneous" && !record.storage ? SIGN_BITS[quantity] : undefined;
    const negative = signBit !== undefined && readout.hasStatusBit(signBit);
    if (negative && value instanceof Decimal && value.coefficient > 0n) record.value = value.negated();
  },

  state(readout): State {
    // Neither the jumper's fixed structure nor a fault telegram shows what has been chosen.
    const telegram = telegramOf(readout);
    if (telegram === "fixed" || telegram === "fault") return { telegram: null };
    const records = recordsIn(readout.plain);
    const normal = records.some((name) => !FAST_RECORDS.includes(name));
    return { records, mode: normal ? "normal" : telegram === "fast" ? "fast" : null };
  },
  commands: SIEMENS_2WR4_COMMANDS,
});

function isFixed({ plain }: DeviceReadout): boolean {
  return plain[CI_OFFSET] === CI_FIXED;
}

function isFixedFault(readout: DeviceReadout): boolean {
  if (!isFixed(readout)) return false;
  for (let index = 0; index < FIXED_FAULT.length; index++) {
    if (readout.plain[FIXED_UNITS_OFFSET + index] !== FIXED_FAULT[index]) return false;
  }
  return true;
}

/** The fault telegrams differ from a selection of the same records only by the status. */
function telegramOf(readout: DeviceReadout): string {
  if (isFixed(readout)) return isFixedFault(readout) ? "fault" : "fixed";
  if (readout.block.length) return "full";
  const records = recordsIn(readout.plain).join();
  if (records === FAST_RECORDS.join()) return "fast";
  const reduced = records === "" || records === "energy,volume";
  if (reduced && readout.header.status & ERROR_BITS) return "fault";
  return records ? "selection" : "empty";
}

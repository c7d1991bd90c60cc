import { frozen } from "../../base/frozen.js";
import type { Profile } from "../profile.js";
import { MODEL, PLMASTER_COMMANDS } from "./plmaster-commands.js";
import { SENSORS } from "./plmaster-guards.js";

/** By subunit. */
const REGISTERS = frozen([
  { label: "active_outgoing", name: "Active energy, outgoing" },
  { label: "reactive_outgoing", name: "Reactive energy, outgoing" },
  { label: "active_incoming", name: "Active energy, incoming" },
  { label: "reactive_incoming", name: "Reactive energy, incoming" },
]);

export const PLMASTER = frozen<Profile>({
  name: "plmaster",
  model: MODEL,
  matches: { manufacturer: "MUE", versions: [0x10], media: ["electricity"] },

  // No telegram names the sensor or the device. Ids that were given as a block do.
  details: (readout) => ({ sensor: readout.numberedId(SENSORS)?.part ?? null }),
  device(readout) {
    const id = readout.numberedId(SENSORS);
    return id && { group: `MUE-${id.stem}`, part: id.part };
  },

  label(meaning) {
    meaning.label = meaning.counter ? REGISTERS[meaning.subunit]?.label : undefined;
    if (meaning.label) meaning.headline = true;
  },
  amend(record) {
    if (record.label) record.name = REGISTERS[record.subunit]!.name;
  },

  // A sensor takes nothing at its own address.
  commands: {},
  busCommands: PLMASTER_COMMANDS,
});

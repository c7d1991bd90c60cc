// The commands for the whole bus that belong to no device.

import { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import { ADDRESS_BROADCAST } from "../../mbus/link/frames.js";
import type { DataRecord, Reading } from "../../mbus/records/reading.js";
import { ASSIGN_ADDRESSES } from "./assign-addresses.js";
import { broadcastAndRead } from "./broadcast.js";
import type { BusCommands } from "./command.js";
import { commandsOf, deviceStateOf } from "./device-state.js";
import type { MeterOutcome } from "./result.js";
import { CI, userData } from "./standard.js";

export const WHOLE_BUS_COMMANDS = frozen<BusCommands>({
  "assign-addresses": ASSIGN_ADDRESSES,
  "freeze-all": {
    label: "Freeze all meters at once, and read them",
    confirm: "freeze-all",
    frame: () => userData(ADDRESS_BROADCAST, [CI.freeze]),
    run: (job) => broadcastAndRead(job, () => true, checkFreeze),
  },
});

/** A meter whose manual knows no freeze is read all the same, and has not failed. */
function checkFreeze(reading: Reading, last: Reading | undefined): Partial<MeterOutcome> {
  const device = deviceStateOf(reading, 0);
  const { time, dueDate } = device.state;
  const counter = reading.headlines().find((record) => record.counter);
  const stored = counter && reading.pick([`${counter.key}_storage_1`])[0];
  const before = counter && last?.pick([counter.key])[0];
  // An earlier freeze or due date of the same day holds less than the meter has shown since.
  if (stored?.value instanceof Decimal && String(time).startsWith(String(dueDate)) && !isBelow(stored, before)) {
    return { frozen: { value: stored.value.toNumber(), unit: stored.unit } };
  }
  return "freeze" in commandsOf(device) ? { problem: "not-taken" } : {};
}

function isBelow({ value }: DataRecord, other: DataRecord | undefined): boolean {
  return value instanceof Decimal && other?.value instanceof Decimal && value.compare(other.value) < 0;
}

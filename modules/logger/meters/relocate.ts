import type { LocatedMeter } from "../../devices/commands/locate.js";
import { primaryOf } from "../../mbus/link/frames.js";
import { selectableAs } from "../../mbus/master/mask.js";
import { readHeader } from "../../mbus/records/header.js";
import { type MeterEntry, normalizeAddress } from "./entry.js";
import { isPrimary } from "./matching.js";

/** The entry of the same meter where it has been found after a command; the same object if nothing has to change. */
export function relocated(entry: MeterEntry, { readout, baud, shared }: LocatedMeter): MeterEntry {
  const primary = entry.primary === null ? null : (primaryOf(readout) ?? entry.primary);
  const secondary = entry.secondary && (readHeader(readout)?.secondary ?? entry.secondary);
  let { address } = entry;
  if (shared && secondary) address = normalizeAddress(selectableAs(secondary));
  else if (isPrimary(address)) address = primary === entry.primary ? address : String(primary);
  else if (secondary !== entry.secondary) address = selectableAs(secondary!).slice(0, address.length);
  const next = { ...entry, address, baud: baud as MeterEntry["baud"], primary, secondary, move: null };
  return JSON.stringify(next) === JSON.stringify(entry) ? entry : next;
}

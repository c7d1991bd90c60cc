// Whether an address is in use, by the meter list and on the bus.
import type { Failure } from "../../base/failure.js";
import { MAX_PRIMARY_ADDRESS } from "../../mbus/link/frames.js";
import { meterFailure } from "../../mbus/master/failures.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import type { Target } from "../../mbus/master/target.js";
import { readHeader } from "../../mbus/records/header.js";
import type { CommandContext, Meter } from "./context.js";
import { problem } from "./notices.js";

export function tryReadout(master: Master, target: Target): Promise<Uint8Array | Failure> {
  return master.readout(target).catch(meterFailure);
}

/** Whether a known meter, other than `except`, has this primary address or the id of this secondary address. */
export function isListed(context: CommandContext, address: number | string, except?: Meter): boolean {
  for (const meter of context.meters()) {
    if (except && meter.number === except.number && meter.secondary === except.secondary) continue;
    const own = typeof address === "number" ? meter.primary : meter.secondary;
    if (shortAddress(address) === shortAddress(own) || shortAddress(address) === shortAddress(meter.target.address))
      return true;
  }
  return false;
}

/** 1 at each primary address that a known meter has or is polled at. */
export function listedAddresses(context: CommandContext): Uint8Array {
  const taken = new Uint8Array(MAX_PRIMARY_ADDRESS + 1);
  for (const { primary, target } of context.meters()) {
    if (primary !== null) taken[primary] = 1;
    if (typeof target.address === "number") taken[target.address] = 1;
  }
  return taken;
}

/** Throws if anything answers at the target but the meter with the secondary address `own`. */
export async function refuseOccupied(master: Master, target: Target, own?: string): Promise<void> {
  if (!(await master.probe(target))) return;
  // A meter that detects the baud rate answers at the new one already.
  const readout = own ? await tryReadout(master, target) : undefined;
  if (readout instanceof Uint8Array && readHeader(readout)?.secondary === own) return;
  throw problem("address-in-use", { address: shortAddress(target.address)! });
}

/** The rates of the known meters. */
export function knownBauds(context: CommandContext): number[] {
  const bauds: number[] = [];
  for (const { target } of context.meters()) if (!bauds.includes(target.baud)) bauds.push(target.baud);
  return bauds;
}

export function nameOf({ secondary, target }: Meter): string | number {
  return shortAddress(secondary ?? target.address)!;
}

/** A primary address, or the id of a secondary one. */
function shortAddress(address: number | string | null): number | string | null {
  return typeof address === "string" ? address.slice(0, ID_LENGTH) : address;
}

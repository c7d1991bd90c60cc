import { Failure } from "../../base/failure.js";
import { type LocatedMeter, locateMeter } from "../../devices/commands/locate.js";
import { fallbackBauds } from "../../devices/describe.js";
import { meterFailure } from "../../mbus/master/failures.js";
import type { Master } from "../../mbus/master/master.js";
import type { Target } from "../../mbus/master/target.js";
import { readHeader } from "../../mbus/records/header.js";
import type { MeterEntry } from "../meters/entry.js";
import { isExchange } from "../meters/identity-resolver.js";

export interface ReadRequest {
  readonly entry: MeterEntry;
  readonly target: Target;
  /** The meter's last readout, which says whether its kind falls back to another baud rate. */
  lastReadout(): Uint8Array | undefined;
  failed(code: string): void;
}

export interface ReadResult extends LocatedMeter {
  /** It is the entry's meter, found after a command whose read-back never came, whatever address or id it has now. */
  readonly located?: boolean;
}

/** Reads a listed meter. It says at which baud rate, and accepts another meter's answer only if a second readout confirms it. */
export async function readListed(master: Master, attempt: ReadRequest): Promise<ReadResult> {
  const { entry, target, failed } = attempt;
  const { move, secondary, primary } = entry;
  const moved = move && (await locateMeter(master, { target, secondary, primary }, move));
  if (moved) return { ...moved, located: true };
  let readout: Uint8Array;
  try {
    readout = await master.readout(target, failed);
  } catch (error) {
    const found = Failure.from(error).code === "no-answer" ? await tryFallbackBauds(master, attempt) : undefined;
    if (found) return found;
    throw error;
  }
  const header = readHeader(readout);
  // The answers of two meters at one address can merge into a frame whose checksum happens to fit.
  if (isExchange(entry, header) && readHeader(await master.readout(target, failed))?.secondary !== header?.secondary) {
    throw new Failure("collision", `Several meters answer at address ${entry.address}. Give each its own address.`, {
      address: entry.address,
    });
  }
  return { readout, baud: target.baud };
}

async function tryFallbackBauds(
  master: Master,
  { entry, target, lastReadout }: ReadRequest,
): Promise<LocatedMeter | undefined> {
  const last = lastReadout();
  for (const baud of last ? fallbackBauds(last) : []) {
    if (baud === target.baud) continue;
    const readout = await master.readout({ ...target, baud }).catch(meterFailure);
    // Another meter may well have the same primary address at another rate.
    if (readout instanceof Uint8Array && !isExchange(entry, readHeader(readout))) return { readout, baud };
  }
  return undefined;
}

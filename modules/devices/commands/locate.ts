// Finds a meter again after a telegram that may have changed its address, its id or its baud rate.
import { ADDRESS_TEST, MAX_PRIMARY_ADDRESS, primaryOf } from "../../mbus/link/frames.js";
import { meterFailure } from "../../mbus/master/failures.js";
import {
  ANY_METER,
  hasWildcardInId,
  ID_LENGTH,
  MEDIUM_AT,
  matchesMask,
  selectableAs,
  withField,
} from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import type { Target } from "../../mbus/master/target.js";
import { readHeader } from "../../mbus/records/header.js";
import type { AddressChange, Meter } from "./context.js";
import { tryReadout } from "./occupancy.js";
import { baudRateCi } from "./standard.js";

export interface LocatedMeter {
  readonly readout: Uint8Array;
  readonly baud: number;
  /** Only its secondary address has reached it, in place of its primary one. */
  readonly shared?: boolean | undefined;
}

/** Looks where the meter should be and where it was. It only reads. */
export async function locateMeter(
  master: Master,
  meter: Meter,
  change: AddressChange,
): Promise<LocatedMeter | undefined> {
  const found = change.baud ? await search(master, meter, change, change.baud) : undefined;
  return found ?? search(master, meter, change, meter.target.baud);
}

/** Likewise, but a meter that is heard at neither baud rate is switched back. */
export async function locateOrRevertBaud(
  master: Master,
  meter: Meter,
  change: AddressChange,
): Promise<LocatedMeter | undefined> {
  const { target } = meter;
  const found = await locateMeter(master, meter, change);
  if (found || !change.baud) return found;
  // The meter may have switched to the new rate although its answers do not arrive. Switch it back.
  await master.send({ ...target, baud: change.baud }, baudRateCi(target.baud)).catch(meterFailure);
  return search(master, meter, change, target.baud);
}

async function search(
  master: Master,
  meter: Meter,
  change: AddressChange,
  baud: number,
): Promise<LocatedMeter | undefined> {
  const readAt = async (address: Target["address"]): Promise<Uint8Array | undefined> => {
    const readout = await tryReadout(master, { ...meter.target, address, baud });
    return readout instanceof Uint8Array && isSame(readout, meter, change) ? readout : undefined;
  };
  for (const address of addressesToTry(meter, change)) {
    const readout = await readAt(address);
    if (!readout) continue;
    if (typeof address === "number" || typeof meter.target.address === "string") return { readout, baud };
    // It may only have been busy with the write when its primary address was tried.
    const primary = primaryOf(readout);
    const direct = primary === null ? undefined : await readAt(primary);
    return { readout: direct ?? readout, baud, shared: !direct };
  }
  return undefined;
}

function isSame(readout: Uint8Array, { secondary, primary }: Meter, change: AddressChange): boolean {
  const header = readHeader(readout);
  const hasOldId = header?.id === secondary?.slice(0, ID_LENGTH);
  if (!change.id || !header) return hasOldId;
  // Where several meters get new ids at once, one may take over another's.
  const own = primaryOf(readout);
  if (change.primary === undefined && own !== null && own !== primary) return false;
  return hasOldId || matchesMask(withField(ANY_METER, 0, change.id), header.secondary);
}

/** Where it should be, where it was, and by its other address, in case it shares the one that it is polled at. */
function addressesToTry({ target, secondary, primary }: Meter, change: AddressChange): Target["address"][] {
  const addresses: Target["address"][] = [];
  if (change.primary !== undefined && target.address !== ADDRESS_TEST) addresses.push(change.primary);
  if (typeof target.address === "number") addresses.push(target.address);
  if (secondary) {
    const known = selectableAs(secondary);
    // The medium is left open, since it may have changed as well.
    if (change.id && !hasWildcardInId(change.id))
      addresses.push(withField(withField(known, 0, change.id), MEDIUM_AT, "FF"));
    addresses.push(known);
  }
  addresses.push(target.address);
  if (change.id && primary && primary <= MAX_PRIMARY_ADDRESS) addresses.push(primary);
  return addresses.filter((address, index) => addresses.indexOf(address) === index);
}

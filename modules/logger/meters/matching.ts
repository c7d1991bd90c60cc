import { ANY_METER, ID_LENGTH, MANUFACTURER_AT, MEDIUM_AT, VERSION_AT } from "../../mbus/master/mask.js";
import type { MeterEntry } from "./entry.js";

export function isPrimary(address: string): boolean {
  return address.length < ID_LENGTH;
}

/** Whether polling the address would reach the meter of this entry. */
export function addressMatches(address: string, entry: MeterEntry): boolean {
  if (address === entry.address) return true;
  const known = entry.secondary ?? entry.address;
  if (isPrimary(address) || isPrimary(known)) return false;
  return (
    agree(address, known, 0, ID_LENGTH) && sameKind(address, known) && agree(address, known, VERSION_AT, MEDIUM_AT)
  );
}

/** Whether two secondary addresses are one meter's. A firmware update may change the version. */
export function sameMeter(one: string, other: string): boolean {
  return one.slice(0, ID_LENGTH) === other.slice(0, ID_LENGTH) && sameKind(one, other);
}

function sameKind(one: string, other: string): boolean {
  return agree(one, other, MANUFACTURER_AT, VERSION_AT) && agree(one, other, MEDIUM_AT, ANY_METER.length);
}

/** A part that is missing or all F is unknown, as in a bare id or a fixed structure, and agrees with anything. */
function agree(one: string, other: string, start: number, end: number): boolean {
  const first = one.slice(start, end);
  const second = other.slice(start, end);
  return first === second || "FFFF".startsWith(first) || "FFFF".startsWith(second);
}

import { fromHex } from "../../base/hex.js";
import { ADDRESS_SELECTED, FCB, longFrame, REQ_UD2, SND_NKE, SND_UD, shortFrame } from "../link/frames.js";
import { MANUFACTURER_AT } from "./mask.js";
import type { Target } from "./target.js";

export const CI_SELECT = 0x52;
export const CI_SELECT_MSB_FIRST = 0x56;
const DIF_8_BCD_DIGITS = 0x0c;
const VIF_FABRICATION_NUMBER = 0x78;

/** The A field of the frames for a target. */
export function linkAddress({ address }: Pick<Target, "address">): number {
  return typeof address === "number" ? address : ADDRESS_SELECTED;
}

/** The selection that precedes the frames for a target, or undefined for a primary address. */
export function selectionFrame({ address, fabricationNumber, msbFirst }: Omit<Target, "baud">): Uint8Array | undefined {
  if (typeof address === "number") return undefined;
  const ordered = (digits: string): Uint8Array => (msbFirst ? fromHex(digits)! : fromHex(digits)!.reverse());
  const rest = fromHex(address.slice(MANUFACTURER_AT))!;
  if (msbFirst) rest.subarray(0, 2).reverse();
  const data = [...ordered(address.slice(0, MANUFACTURER_AT)), ...rest];
  if (fabricationNumber) data.push(DIF_8_BCD_DIGITS, VIF_FABRICATION_NUMBER, ...ordered(fabricationNumber));
  return longFrame(SND_UD, ADDRESS_SELECTED, msbFirst ? CI_SELECT_MSB_FIRST : CI_SELECT, data);
}

export function userDataFrame(target: Pick<Target, "address">, ci: number, data: ArrayLike<number> = []): Uint8Array {
  return longFrame(SND_UD, linkAddress(target), ci, data);
}

export function resetFrame(target: Pick<Target, "address">): Uint8Array {
  return shortFrame(SND_NKE, linkAddress(target));
}

export function dataRequestFrame(target: Pick<Target, "address">, fcb: boolean): Uint8Array {
  return shortFrame(fcb ? REQ_UD2 | FCB : REQ_UD2, linkAddress(target));
}

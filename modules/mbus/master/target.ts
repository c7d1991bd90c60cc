import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { ADDRESS_SELECTED, MAX_PRIMARY_ADDRESS } from "../link/frames.js";

export const BAUD_RATES = frozen([300, 600, 1200, 2400, 4800, 9600, 19200, 38400]);
export const DEFAULT_BAUD = 2400;
/** The most common first. */
export const USUAL_BAUD_RATES = frozen([DEFAULT_BAUD, 9600, 300]);

export interface ExtraRequest {
  readonly bytes: Uint8Array;
  readonly instead: boolean;
  /** Further SND_UDs that are sent before it, in this order and with no read between. */
  readonly earlier?: readonly Uint8Array[] | undefined;
}

/** A meter, and how to talk to it. */
export interface Target {
  /** A primary address, or the 16 characters of a secondary address, in which F is a wildcard. */
  readonly address: number | string;
  readonly baud: number;
  /** Milliseconds until an answer starts, for a meter that needs longer than the standard allows. */
  readonly timeout?: number | undefined;
  /** Eight digits for the enhanced selection, which tells apart meters with one secondary address. */
  readonly fabricationNumber?: string | undefined;
  /** Select in mode 2, with CI 56. */
  readonly msbFirst?: boolean | undefined;
  /** The meter sits behind an optical head and sleeps. */
  readonly wakeUp?: boolean | undefined;
  /** CI field and data of a SND_UD that is sent before the first REQ_UD2, or in its place. */
  readonly extraRequest?: ExtraRequest | undefined;
  /**
   * CI field and data of each SND_UD that brings further values, given the meter's first telegram. Each is followed by
   * a read, unless the meter answers it with data, and what it brings is appended to the readout.
   */
  readonly furtherRequests?: ((first: Uint8Array) => readonly Uint8Array[]) | undefined;
  /** Gives the plain frame, which alone shows whether more telegrams follow. */
  readonly decrypt?: ((frame: Uint8Array) => Uint8Array) | undefined;
}

/** A primary address (up to 3 digits), an id (8 characters) or a secondary address (16), as `Target.address`. */
export function parseAddress(text: string): number | string {
  const given = text.trim();
  if (/^([0-9a-f]{8}){1,2}$/i.test(given)) return given.toUpperCase().padEnd(16, "F");
  const primary = /^\d{1,3}$/.test(given) ? Number(given) : -1;
  if (primary >= 0 && (primary <= MAX_PRIMARY_ADDRESS || (primary >= ADDRESS_SELECTED && primary <= 0xff))) {
    return primary;
  }
  throw new Failure(
    "invalid-address",
    `${JSON.stringify(given.slice(0, 40))} is no M-Bus address. Give a primary address from 0 to 250, ` +
      "an id of 8 digits with its leading zeros, or a secondary address of 16 hex digits.",
    { address: given.slice(0, 40) },
  );
}

/** For messages: "address 5", "id 12345678" or "secondary address 1234567893150207". */
export function describeAddress(address: number | string): string {
  if (typeof address === "number") return `address ${address}`;
  return address.endsWith("FFFFFFFF") ? `id ${address.slice(0, 8)}` : `secondary address ${address}`;
}

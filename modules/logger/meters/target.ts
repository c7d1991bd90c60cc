import { fromHex } from "../../base/hex.js";
import { defaultRequests, describe } from "../../devices/describe.js";
import { hasWildcardInId, isOpenField, MANUFACTURER_AT, MEDIUM_AT, VERSION_AT } from "../../mbus/master/mask.js";
import { parseAddress, type Target } from "../../mbus/master/target.js";
import { decryptFrame, type Keying } from "../../mbus/records/encryption.js";
import type { Reading } from "../../mbus/records/reading.js";
import type { Aes } from "../../platform/crypto.js";
import type { MeterEntry } from "./entry.js";

/** How the master reaches a listed meter. */
export function targetOf(entry: MeterEntry, aes: Aes): Target {
  const keying = keyingOf(entry, aes);
  const request = bytesOf(entry.extraRequest);
  return {
    address: parseAddress(entry.address),
    baud: entry.baud,
    timeout: entry.timeout ?? undefined,
    fabricationNumber: entry.fabricationNumber ?? undefined,
    msbFirst: entry.msbFirst,
    wakeUp: entry.wakeUp,
    extraRequest: request && { bytes: request, instead: entry.extraRequestInstead },
    furtherRequests: furtherRequestsOf(entry),
    decrypt: keying.key && ((frame) => decryptFrame(frame, keying)),
  };
}

/** What a readout means, given the listed meter's key, channels and overrides. */
export function readingOf(entry: MeterEntry, readout: Uint8Array, aes: Aes): Reading {
  const firstId = entry.identity?.split("-")[1];
  return describe(readout, { ...keyingOf(entry, aes), channels: entry.channels, overrides: entry.overrides, firstId });
}

/** Only an address that the meter is selected by, with no wildcard, is certain enough to decrypt with. */
function keyingOf({ key, address }: MeterEntry, aes: Aes): Keying {
  if (!key) return {};
  const mask = parseAddress(address);
  const isWhole =
    typeof mask === "string" &&
    !hasWildcardInId(mask) &&
    ![MANUFACTURER_AT, VERSION_AT, MEDIUM_AT].some((at) => isOpenField(mask, at));
  return { key: fromHex(key), aes, secondary: isWhole ? mask : undefined };
}

function furtherRequestsOf({ furtherRequests }: MeterEntry): Target["furtherRequests"] {
  if (furtherRequests === null) return defaultRequests;
  return furtherRequests === "none" ? undefined : () => furtherRequests.split(",").map((hex) => fromHex(hex)!);
}

function bytesOf(hex: string | null): Uint8Array | undefined {
  return hex ? fromHex(hex) : undefined;
}

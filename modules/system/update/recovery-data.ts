import { sameBytes } from "../../base/bytes.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import type { Flash } from "../../platform/flash.js";
import { crc16 } from "../../storage/crc.js";

/**
 * All that the recovery application knows of the device. That application is never updated, so this format is fixed:
 * a later release may add members, and has to go on writing these whatever its store looks like.
 */
export interface RecoveryData {
  /** By storage key, as store format 1 has them. */
  readonly documents: Readonly<Record<number, unknown>>;
  /** Why the application has marked its own image as invalid. */
  readonly failure?: ApplicationFailure | undefined;
}

export interface ApplicationFailure {
  readonly code: "validation-failed" | "start-failed";
  readonly message: string;
}

// Each of the two sectors holds a copy: a CRC-16 of the rest, the length of the JSON, and the JSON in UTF-8.
const LENGTH_AT = 2;
const HEADER_BYTES = 4;
const ERASED = 0xffff;

type Copy = Uint8Array | "blank" | "damaged";

export function readRecoveryData(flash: Flash): RecoveryData | "blank" | "damaged" {
  const first = readCopy(flash, 0);
  const copy = typeof first === "string" ? readCopy(flash, 1) : first;
  if (typeof copy !== "string") return JSON.parse(fromUtf8(copy));
  return first === "blank" ? copy : "damaged";
}

/** Writes only what differs. A power cut leaves the old data or the new. Throws if the flash fails. */
export function writeRecoveryData(flash: Flash, data: RecoveryData): void {
  const json = toUtf8(JSON.stringify(data));
  if (HEADER_BYTES + json.length > flash.sectorSize) throw new RangeError("The recovery data exceeds a sector.");
  // The copy that a reader would take goes last.
  for (const sector of typeof readCopy(flash, 0) === "string" ? [0, 1] : [1, 0]) {
    if (holds(flash, sector, json)) continue;
    writeCopy(flash, sector, json);
    if (!holds(flash, sector, json)) throw new Error("The flash did not keep the recovery data.");
  }
}

function holds(flash: Flash, sector: number, json: Uint8Array): boolean {
  const copy = readCopy(flash, sector);
  return typeof copy !== "string" && sameBytes(copy, json);
}

function readCopy(flash: Flash, sector: number): Copy {
  const header = new DataView(new ArrayBuffer(HEADER_BYTES));
  flash.read(sector * flash.sectorSize, new Uint8Array(header.buffer));
  const length = header.getUint16(LENGTH_AT, true);
  if (length === ERASED) return "blank";
  if (HEADER_BYTES + length > flash.sectorSize) return "damaged";
  const bytes = new Uint8Array(HEADER_BYTES + length);
  flash.read(sector * flash.sectorSize, bytes);
  return crc16(bytes, LENGTH_AT) === header.getUint16(0, true) ? bytes.subarray(HEADER_BYTES) : "damaged";
}

function writeCopy(flash: Flash, sector: number, json: Uint8Array): void {
  const bytes = new Uint8Array(HEADER_BYTES + json.length);
  const header = new DataView(bytes.buffer);
  bytes.set(json, HEADER_BYTES);
  header.setUint16(LENGTH_AT, json.length, true);
  header.setUint16(0, crc16(bytes, LENGTH_AT), true);
  flash.erase(sector);
  flash.write(sector * flash.sectorSize, bytes);
}

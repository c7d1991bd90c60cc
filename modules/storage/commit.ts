import { sameBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import type { Flash } from "../platform/flash.js";

/** The top bit of a record's first byte. It is cleared by a write of its own, once the rest is known to be there. */
export const PENDING = 0x80;
export const ERASED = 0xff;

/** How many sectors in a row may fail to take a record before the flash counts as broken. */
export const WRITE_ATTEMPTS = 3;

/**
 * Writes a record so that a power cut leaves it either whole or pending. False if the flash did not take it.
 * In a log, the byte after it must be erased too: left-overs of a cut write must not pass for the next record.
 */
export function commitRecord(flash: Flash, address: number, record: Uint8Array, inLog = true): boolean {
  const hasSuccessor = inLog && (address + record.length) % flash.sectorSize !== 0;
  const found = new Uint8Array(record.length + Number(hasSuccessor));
  record[0]! |= PENDING;
  flash.write(address, record);
  flash.read(address, found);
  if (hasSuccessor && found[record.length] !== ERASED) return false;
  if (!sameBytes(record, found.subarray(0, record.length))) return false;
  clearBits(flash, address, PENDING);
  flash.read(address, found.subarray(0, 1));
  return !(found[0]! & PENDING);
}

export function clearBits(flash: Flash, address: number, bits: number): void {
  flash.write(address, Uint8Array.of(~bits));
}

export function flashBroken(): Failure {
  return new Failure("store-unavailable", "The flash does not keep what is written to it. Replace the board or disk.");
}

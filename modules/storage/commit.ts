import { sameBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import type { Flash } from "../platform/flash.js";

/** The top bit of a record's first byte. It is cleared by a write of its own, once the rest is known to be there. */
export const PENDING = 0x80;
export const ERASED = 0xff;

/** How many sectors in a row may fail to take a record before the flash counts as broken. */
export const WRITE_ATTEMPTS = 3;
/** Bytes. A long record is not in the heap twice. */
const VERIFIED_AT_ONCE = 320;

/**
 * Writes a record so that a power cut leaves it either whole or pending. False if the flash did not take it.
 * In a log, the byte after it must be erased too: the remains of an interrupted write must not be read as the next record.
 */
export function commitRecord(flash: Flash, address: number, record: Uint8Array, inLog = true): boolean {
  const end = address + record.length;
  record[0]! |= PENDING;
  flash.write(address, record);
  if (inLog && end % flash.sectorSize !== 0 && readByte(flash, end) !== ERASED) return false;
  for (let start = 0; start < record.length; start += VERIFIED_AT_ONCE) {
    const written = record.length > VERIFIED_AT_ONCE ? record.subarray(start, start + VERIFIED_AT_ONCE) : record;
    const found = new Uint8Array(written.length);
    flash.read(address + start, found);
    if (!sameBytes(written, found)) return false;
  }
  clearBits(flash, address, PENDING);
  return !(readByte(flash, address) & PENDING);
}

export function readByte(flash: Flash, address: number): number {
  const byte = new Uint8Array(1);
  flash.read(address, byte);
  return byte[0]!;
}

export function clearBits(flash: Flash, address: number, bits: number): void {
  flash.write(address, Uint8Array.of(~bits));
}

export function flashBroken(): Failure {
  return new Failure("store-unavailable", "The flash does not keep what is written to it. Replace the board or disk.");
}

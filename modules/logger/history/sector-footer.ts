import { MINUTE } from "../../base/time.js";
import { tolerate } from "../../base/tolerate.js";
import type { Flash } from "../../platform/flash.js";
import { ByteReader, ByteWriter } from "../../storage/bytes.js";
import { commitRecord, PENDING } from "../../storage/commit.js";
import { crc16 } from "../../storage/crc.js";
import type { TimeRange } from "./sample.js";

export const FOOTER_SIZE = 15;
const CHECK_OFFSET = 13;
const LAST_MINUTE = 0xffffffff;

/** Ends a full sector and bounds its times, so that a query can pass it by. With an epoch, the times are uptimes. */
export interface SectorFooter extends TimeRange {
  readonly epoch: number;
}

/** Undefined if the sector is still open, or its seal was cut short or is damaged. */
export function readFooter(flash: Flash, sector: number): SectorFooter | undefined {
  const bytes = new Uint8Array(FOOTER_SIZE);
  flash.read(sealAddress(flash, sector), bytes);
  const reader = new ByteReader(bytes);
  if (reader.byte() & PENDING) return undefined;
  const seal = { epoch: reader.uint32(), from: reader.uint32() * MINUTE, to: reader.uint32() * MINUTE };
  return reader.uint16() === crc16(bytes, 1, CHECK_OFFSET) ? seal : undefined;
}

/** A seal that the flash does not take costs only speed. */
export function writeFooter(flash: Flash, sector: number, { epoch, from, to }: SectorFooter): void {
  const writer = new ByteWriter().byte(0).uint32(epoch);
  writer.uint32(storable(Math.floor(from / MINUTE))).uint32(storable(Math.ceil(to / MINUTE)));
  writer.uint16(crc16(writer.finish(), 1));
  tolerate(() => commitRecord(flash, sealAddress(flash, sector), writer.finish(), false));
}

function storable(minutes: number): number {
  return Math.max(0, Math.min(LAST_MINUTE, minutes));
}

function sealAddress(flash: Flash, sector: number): number {
  return (sector + 1) * flash.sectorSize - FOOTER_SIZE;
}

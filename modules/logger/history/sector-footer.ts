import { MINUTE } from "../../base/time.js";
import type { Flash } from "../../platform/flash.js";
import { ByteWriter, readUint16 } from "../../storage/bytes.js";
import { commitRecord, PENDING } from "../../storage/commit.js";
import { crc16 } from "../../storage/crc.js";
import type { TimeRange } from "./sample.js";

export const FOOTER_SIZE = 15;
const EPOCH_OFFSET = 1;
const FROM_OFFSET = 5;
const TO_OFFSET = 9;
const CHECK_OFFSET = 13;
const LAST_MINUTE = 0xffffffff;

/** Ends a full sector and bounds its times, so that a query can skip it. With an epoch, the times are uptimes. */
export interface SectorFooter extends TimeRange {
  readonly epoch: number;
}

/** Undefined if the sector is still open, or its footer is incomplete or damaged. */
export function readFooter(flash: Flash, sector: number): SectorFooter | undefined {
  const bytes = new Uint8Array(FOOTER_SIZE);
  flash.read(footerAddress(flash, sector), bytes);
  if (bytes[0]! & PENDING || readUint16(bytes, CHECK_OFFSET) !== crc16(bytes, 1, CHECK_OFFSET)) return undefined;
  const view = new DataView(bytes.buffer);
  return {
    epoch: view.getUint32(EPOCH_OFFSET, true),
    from: view.getUint32(FROM_OFFSET, true) * MINUTE,
    to: view.getUint32(TO_OFFSET, true) * MINUTE,
  };
}

/** False if the flash did not take it, which costs only speed. */
export function writeFooter(flash: Flash, sector: number, { epoch, from, to }: SectorFooter): boolean {
  const writer = new ByteWriter().byte(0).uint32(epoch);
  writer.uint32(storable(Math.floor(from / MINUTE))).uint32(storable(Math.ceil(to / MINUTE)));
  writer.uint16(crc16(writer.finish(), 1));
  return commitRecord(flash, footerAddress(flash, sector), writer.finish(), false);
}

function storable(minutes: number): number {
  return Math.max(0, Math.min(LAST_MINUTE, minutes));
}

function footerAddress(flash: Flash, sector: number): number {
  return (sector + 1) * flash.sectorSize - FOOTER_SIZE;
}

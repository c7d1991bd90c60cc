import type { Flash } from "../platform/flash.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { crc16 } from "./crc.js";

export const FORMAT_VERSION = 1;
export const SECTOR_HEADER_SIZE = 16;

/** "Taly". Written last and cleared first, so that it never stands on a half-written or half-erased sector. */
const MAGIC = 0x796c6154;
const MAGIC_SIZE = 4;
const CHECK_OFFSET = 14;

/** Every later version keeps the magic, the version and the check where they are. */
export interface SectorHeader {
  readonly inUse: boolean;
  /** The magic is not, or only partly, written, and can still be. */
  readonly lacksMagic: boolean;
  /** Whether the fields below pass their check. */
  readonly intact: boolean;
  readonly version: number;
  readonly area: number;
  /** Counts up over all sectors, in the order in which they were taken into use. */
  readonly sequence: number;
  readonly erases: number;
}

export function readSectorHeader(flash: Flash, sector: number): SectorHeader {
  const bytes = new Uint8Array(SECTOR_HEADER_SIZE);
  flash.read(sector * flash.sectorSize, bytes);
  const reader = new ByteReader(bytes);
  const magic = reader.uint32();
  return {
    inUse: magic === MAGIC,
    lacksMagic: magic !== MAGIC && (magic & MAGIC) === MAGIC,
    version: reader.byte(),
    area: reader.byte(),
    sequence: reader.uint32(),
    erases: reader.uint32(),
    intact: reader.uint16() === crc16(bytes, MAGIC_SIZE, CHECK_OFFSET),
  };
}

/** Without the magic. False if the sector did not take it. */
export function writeSectorHeader(
  flash: Flash,
  sector: number,
  area: number,
  sequence: number,
  erases: number,
): boolean {
  const address = sector * flash.sectorSize;
  const fields = new ByteWriter().byte(FORMAT_VERSION).byte(area).uint32(sequence).uint32(erases);
  flash.write(address + MAGIC_SIZE, fields.uint16(crc16(fields.finish())).finish());
  const header = readSectorHeader(flash, sector);
  return header.lacksMagic && header.intact && header.sequence === sequence;
}

/** Puts the sector in use. False if it did not take it. */
export function writeMagic(flash: Flash, sector: number): boolean {
  flash.write(sector * flash.sectorSize, new ByteWriter().uint32(MAGIC).finish());
  return readSectorHeader(flash, sector).inUse;
}

/** The rest of the header stays, so that the count of erases is carried on. */
export function retireSector(flash: Flash, sector: number): void {
  flash.write(sector * flash.sectorSize, new Uint8Array(MAGIC_SIZE));
}

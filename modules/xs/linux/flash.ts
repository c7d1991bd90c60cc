import type { Flash } from "../../platform/flash.js";
import { eraseAt, open, programAt, readAt } from "./os.js";

const SECTOR_SIZE = 4096;

/** NOR flash in an image file, which is created erased. */
export class FileFlash implements Flash {
  readonly sectorSize = SECTOR_SIZE;
  readonly sectorCount: number;
  readonly #file: number;

  constructor(path: string, sectorCount: number) {
    this.#file = open(path);
    this.sectorCount = sectorCount;
    for (let sector = 0; sector < sectorCount; sector++) {
      if (!readAt(this.#file, new Uint8Array(1), (sector + 1) * SECTOR_SIZE - 1)) this.erase(sector);
    }
  }

  read(address: number, into: Uint8Array): void {
    this.#check(address, into.length);
    readAt(this.#file, into, address);
  }

  write(address: number, bytes: Uint8Array): void {
    this.#check(address, bytes.length);
    programAt(this.#file, bytes, address);
  }

  erase(sector: number): void {
    this.#check(sector * SECTOR_SIZE, SECTOR_SIZE);
    eraseAt(this.#file, SECTOR_SIZE, sector * SECTOR_SIZE);
  }

  #check(address: number, length: number): void {
    if (address < 0 || address + length > this.sectorCount * SECTOR_SIZE) throw new RangeError("outside the flash");
  }
}

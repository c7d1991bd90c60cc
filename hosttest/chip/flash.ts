import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { QEMU_BOARD } from "../../scripts/chip/run.js";
import { partitionOf } from "../../scripts/firmware/boards.js";
import type { Chip } from "./chip.js";

export const SECTOR_BYTES = 4096;
// QEMU's flash is a GigaDevice, for which ESP-IDF uses these two functions of its Winbond driver.
const PROGRAM = "spi_flash_chip_winbond_page_program";
const ERASE = "spi_flash_chip_winbond_erase_sector";

export interface FlashOperation {
  readonly kind: "program" | "erase";
  readonly address: number;
  /** What the flash is to hold there. */
  readonly bytes: Buffer;
}

/** Halts the chip just before ESP-IDF's driver sends its next command to program or erase. */
export async function nextFlashOperation(chip: Chip): Promise<FlashOperation> {
  const { name, args } = await chip.runTo(PROGRAM, ERASE);
  if (name === ERASE) return { kind: "erase", address: args[1]!, bytes: Buffer.alloc(SECTOR_BYTES, 0xff) };
  const [, buffer, address, length] = args;
  return { kind: "program", address: address!, bytes: await chip.gdb.read(buffer!, length!) };
}

/**
 * QEMU's flash carries out a command at once. So the power is cut before the command, and the file then gets the
 * first half of its bits. Programming only clears bits, and erasing only sets them.
 */
export async function cutPowerDuring(chip: Chip, { kind, address, bytes }: FlashOperation): Promise<void> {
  await chip.cutPower();
  const cells = readFileSync(chip.flashFile).subarray(address, address + bytes.length);
  for (let bit = 0; bit < 4 * bytes.length; bit++) {
    const mask = 1 << (bit % 8);
    if (kind === "erase") cells[bit >> 3] |= mask;
    else cells[bit >> 3] &= bytes[bit >> 3] | ~mask;
  }
  writeAt(chip.flashFile, address, cells);
}

export function readPartition(flashFile: string, name: string): Buffer {
  const { offset, size } = partitionOf(QEMU_BOARD, name);
  return readFileSync(flashFile).subarray(offset, offset + size);
}

/** Only while the power is off. */
export function writePartition(flashFile: string, name: string, bytes: Uint8Array): void {
  writeAt(flashFile, partitionOf(QEMU_BOARD, name).offset, bytes);
}

function writeAt(flashFile: string, address: number, bytes: Uint8Array): void {
  const file = openSync(flashFile, "r+");
  writeSync(file, bytes, 0, bytes.length, address);
  closeSync(file);
}

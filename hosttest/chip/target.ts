// Puts the image of the board qemu-c3 on an emulated chip, behind the black-box tests' site.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serveBus } from "../../host/simulation.js";
import type { SimulatedBus } from "../../simulator/bus.js";
import { freePort } from "../blackbox/peers/programs.js";
import { Chip } from "./chip.js";

const FLASH_BYTES = 4 * 2 ** 20;
/** Bytes of the C stack that no test may reach. */
const STACK_MARGIN = 4096;

/** A file of the image that scripts/chip/run.ts has built. */
export function imageFile(name: string): string {
  const folder = process.env.TALLYBUS_IMAGE;
  if (!folder) throw new Error("There is no image. Use npm run test:chip -- FILE.");
  return join(folder, name);
}

/** Erased flash with the merged image at offset 0, as esptool leaves it. */
export function flashedImage(): Buffer {
  const flash = Buffer.alloc(FLASH_BYTES, 0xff);
  flash.set(readFileSync(imageFile("merged.bin")));
  return flash;
}

export async function powerOn(bus: SimulatedBus, flashFile: string, port?: number) {
  if (!existsSync(flashFile)) writeFileSync(flashFile, flashedImage());
  // QEMU does not pass on the UART's baud rate, so the bus has one only.
  const converter = await serveBus(bus, 0, { baud: bus.meters[0]?.baud ?? 2400 });
  const httpPort = port ?? (await freePort());
  const chip = await Chip.powerOn({ flashFile, elf: imageFile("xs_esp32.elf"), busPort: converter.port, httpPort });
  const stop = async (): Promise<void> => {
    await chip.cutPower().finally(() => converter.close());
    for (const { stackUnused } of chip.memory)
      assert.ok(stackUnused >= STACK_MARGIN, `${stackUnused} bytes of C stack left`);
  };
  return { chip, port: httpPort, stop };
}

export async function startOnChip({ bus }: { bus: SimulatedBus }, flashFile: string, port?: number) {
  const target = await powerOn(bus, flashFile, port);
  await target.chip.start().catch((error) => target.stop().finally(() => Promise.reject(error)));
  return target;
}

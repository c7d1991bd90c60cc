import { esp32Boards } from "../firmware/boards.js";
import { firmware } from "../firmware/build.js";
import { EspIdf } from "../firmware/esp-idf.js";
import { buildImage } from "../firmware/image.js";
import { runIsolated } from "../firmware/isolation.js";
import { requireSdk } from "../firmware/tools.js";
import { findQemu } from "./qemu.js";

export const QEMU_BOARD = esp32Boards().find(({ name }) => name === "qemu-c3")!;

/** Rejects with the first tool that is missing. */
export async function requireTools(): Promise<EspIdf> {
  requireSdk();
  const idf = await EspIdf.find();
  idf.requireCompiler(QEMU_BOARD.chip);
  findQemu();
  return idf;
}

/** Builds the emulator's image, and runs Node.js in a network of its own, with the black-box site on that image. */
export async function runOnChip(args: readonly string[]): Promise<void> {
  const idf = await requireTools();
  console.log(`Building the image of ${QEMU_BOARD.name}`);
  const image = await buildImage(idf, QEMU_BOARD, { main: await firmware() });
  await runIsolated([process.execPath, ...args], {
    env: { TALLYBUS_TARGET: "chip", TALLYBUS_IMAGE: image },
    visible: true,
  });
}

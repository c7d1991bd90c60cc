import { join, relative } from "node:path";
import { type Board, esp32Boards } from "./firmware/boards.js";
import { firmware } from "./firmware/build.js";
import { EspIdf } from "./firmware/esp-idf.js";
import { buildImage, MAIN, projectArguments, readBuildRecord } from "./firmware/image.js";
import { requireSdk, runScript } from "./firmware/tools.js";

const BUILD_ONLY = "--build-only";

await runScript(async (args) => {
  const names = args.filter((argument) => argument !== BUILD_ONLY);
  const board = esp32Boards().find(({ name }) => names.length === 1 && name === names[0]);
  if (!board) {
    console.error(usage());
    process.exitCode = 2;
    return;
  }
  requireSdk();
  const idf = await EspIdf.find();
  const folder = await buildImage(idf, board, { main: await firmware() }, { visible: true });
  const shown = relative(process.cwd(), folder);
  console.log(
    `\nFor esptool, at offset 0: ${join(shown, "merged.bin")}\nFor an update: ${join(shown, "xs_esp32.bin")}`,
  );
  const { standIns } = await readBuildRecord(folder);
  if (standIns.length) console.log(`For tests only. These parts are not Espressif's release: ${standIns.join(", ")}`);
  if (!args.includes(BUILD_ONLY)) await flashAndMonitor(idf, board, folder);
});

async function flashAndMonitor(idf: EspIdf, board: Board, folder: string): Promise<void> {
  const port = process.env.UPLOAD_PORT ? ["--port", process.env.UPLOAD_PORT] : [];
  const write = ["write-flash", "0", join(folder, "merged.bin")];
  await idf.run("python", ["-m", "esptool", "--chip", board.chip, ...port, ...write], { visible: true });
  await idf.run("idf.py", [...projectArguments(board, MAIN), ...port, "monitor"], { visible: true });
}

function usage(): string {
  const boards = esp32Boards().map(({ name, description }) => `  ${name.padEnd(14)}${description}`);
  return `Usage: npm run firmware -- BOARD [${BUILD_ONLY}]

Builds the firmware, flashes it and shows its console. UPLOAD_PORT chooses the serial port. The boards are:

${boards.join("\n")}`;
}

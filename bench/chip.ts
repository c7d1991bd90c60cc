// Instructions and RAM of the ESP32-C3 image on an emulated chip. `npm run bench chip` runs it.
import { fileURLToPath } from "node:url";
import { runOnChip } from "../scripts/chip/run.js";
import { runScript } from "../scripts/firmware/tools.js";

await runScript(() =>
  runOnChip(["--import=tsx", fileURLToPath(new URL("../hosttest/chip/figures.ts", import.meta.url))]),
);

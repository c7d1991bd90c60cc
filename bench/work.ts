// The instructions that everyday work costs on XS. `npm run bench work` runs it; work-figures.ts lists its options.
import { fileURLToPath } from "node:url";
import { runIsolated } from "../scripts/firmware/isolation.js";
import { requireSdk, runScript } from "../scripts/firmware/tools.js";

await runScript(async () => {
  requireSdk();
  const script = fileURLToPath(new URL("../hosttest/firmware/work-figures.ts", import.meta.url));
  await runIsolated([process.execPath, "--import=tsx", script], { visible: true });
});

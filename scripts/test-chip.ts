import { runOnChip } from "./chip/run.js";
import { runScript } from "./firmware/tools.js";

await runScript(async (chosen) => {
  const mocha = ["node_modules/mocha/bin/mocha.js", "--reporter=spec", "--timeout=120000", "--exit"];
  await runOnChip([...mocha, ...(chosen.length ? chosen : ["hosttest/chip"])]);
});

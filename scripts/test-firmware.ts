import { runIsolated } from "./firmware/isolation.js";
import { requireSdk, runScript } from "./firmware/tools.js";

const SUITES = ["hosttest/firmware", "hosttest/blackbox"];
/** Those that exercise the project's C most. */
const NATIVE_TESTS = ["crypto", "http", "mqtt", "net", "sockets", "tls"].map(
  (name) => `hosttest/firmware/${name}.test.ts`,
);

await runScript(async (chosen) => {
  requireSdk();
  const mocha = [process.execPath, "node_modules/mocha/bin/mocha.js", "--reporter=spec", "--timeout=300000", "--exit"];
  const test = (files: readonly string[], env: Record<string, string>): Promise<string> =>
    runIsolated([...mocha, ...files], { env: { TALLYBUS_TARGET: "firmware", ...env }, visible: true });
  if (chosen.length) await test(chosen, {});
  else {
    // The whole run tests the code as the boards get it. Single files are for debugging.
    await test(SUITES, { TALLYBUS_SHORT_NAMES: "1" });
    console.log("Again with AddressSanitizer:");
    await test(NATIVE_TESTS, { TALLYBUS_SANITIZE: "1" });
  }
});

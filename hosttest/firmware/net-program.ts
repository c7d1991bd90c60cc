import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { requireIsolation } from "../../scripts/firmware/isolation.js";
import { buildProgram } from "../../scripts/firmware/program.js";
import { OUTPUT, run } from "../../scripts/firmware/tools.js";

const RESOLVER = join(OUTPUT, "resolver.so");

let built: ReturnType<typeof buildProgram> | undefined;

/** Runs a scenario of programs/net.ts on XS, with resolver.c for a name server, and resolves to its result. */
export async function runScenario(scenario: string, input: object = {}) {
  requireIsolation();
  built ??= build();
  const [loader, library] = await built;
  const env = { LD_PRELOAD: RESOLVER, TALLYBUS_INPUT: JSON.stringify({ scenario, ...input }) };
  return JSON.parse(await run(loader, [library], { env }));
}

async function build(): ReturnType<typeof buildProgram> {
  const command = await buildProgram(new URL("programs/net.ts", import.meta.url));
  await run("cc", ["-shared", "-fPIC", fileURLToPath(new URL("resolver.c", import.meta.url)), "-o", RESOLVER]);
  return command;
}

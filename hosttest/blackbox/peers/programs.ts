import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { reportMissing } from "../../missing-programs.js";

interface MochaContext {
  readonly test: { readonly parent: { fullTitle(): string } };
  skip(): void;
}

/** Debian keeps the broker in /usr/sbin, which is not on every user's PATH. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** Takes mocha's `this`, and skips its tests with a note unless all the programs are installed. */
export function skipWithout(context: MochaContext, ...names: string[]): void {
  const missing = names.filter((name) => !findProgram(name));
  if (missing.length) skipFor(context, missing.join(" and "));
}

export function skipFor(context: MochaContext, missing: string): void {
  reportMissing(missing, context.test.parent.fullTitle());
  context.skip();
}

/** `output` has both of the program's streams. */
export async function runProgram(
  name: string,
  args: string[],
  input?: string,
): Promise<{ status: number; output: string }> {
  const child = spawn(findProgram(name)!, args, { stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (text) => (output += text));
  child.stdin?.end(input);
  const [status] = await once(child, "close");
  return { status, output };
}

const handedOut = new Set<number>();

/** Never the same twice, since a caller may collect several before it opens any. */
export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  if (handedOut.has(port)) return freePort();
  handedOut.add(port);
  return port;
}

import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Failure } from "../../modules/base/failure.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
/** Builds the simulator with AddressSanitizer, in a folder of its own. */
export const SANITIZE = Boolean(process.env.TALLYBUS_SANITIZE);
export const OUTPUT = join(ROOT, "build", SANITIZE ? "firmware-asan" : "firmware");

export const SDK = process.env.MODDABLE || join(homedir(), ".local", "share", "moddable");
export const ESP_IDF = process.env.IDF_PATH || join(homedir(), ".local", "share", "esp-idf");
const SDK_TOOLS = join(SDK, "build", "bin", process.platform === "darwin" ? "mac" : "lin", "release");

/** The build reads mcconfig's makefile and the C uses XS's internals, so no other version will do. */
const SDK_VERSION = "8.2.3";

export function requireSdk(): void {
  const step = `Install version ${SDK_VERSION} and set MODDABLE to its folder.`;
  const versionFile = join(SDK, "tools", "VERSION");
  if (!existsSync(versionFile)) throw new Failure("sdk-missing", `The Moddable SDK is not in ${SDK}. ${step}`);
  const version = readFileSync(versionFile, "utf8").trim();
  if (version !== SDK_VERSION)
    throw new Failure("sdk-version", `The Moddable SDK in ${SDK} is version ${version}. ${step}`);
  const mcconfig = join(SDK_TOOLS, "mcconfig");
  if (existsSync(mcconfig)) return;
  throw new Failure("sdk-missing", `The Moddable SDK has no built tools: ${mcconfig} is missing. Build them.`);
}

export function hasEspIdfSource(): boolean {
  return existsSync(join(ESP_IDF, "tools", "cmake", "version.cmake"));
}

export function isOnPath(program: string, path = process.env.PATH ?? ""): boolean {
  return path.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

export interface RunOptions {
  readonly env?: Readonly<Record<string, string>>;
  readonly cwd?: string;
  /** Lets the program use the terminal, instead of collecting what it prints. */
  readonly visible?: boolean;
}

/** Runs a program with the SDK's tools on its path. Resolves to all that it printed, and rejects if it fails. */
export function run(program: string, args: readonly string[], options: RunOptions = {}): Promise<string> {
  const child = spawn(program, args, {
    cwd: options.cwd ?? ROOT,
    env: { ...process.env, MODDABLE: SDK, PATH: `${SDK_TOOLS}${delimiter}${process.env.PATH}`, ...options.env },
    stdio: options.visible ? "inherit" : ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", (text) => (output += text));
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(new Failure("tool-missing", `Cannot run ${program}: ${error.message}`)));
    child.on("close", (status) => {
      if (status === 0) resolve(output);
      else reject(new Failure("tool-failed", `${program} failed with status ${status}.\n${output}`.trim()));
    });
  });
}

/** Runs a script's work with its arguments. A Failure ends it with the message alone. */
export async function runScript(work: (args: string[]) => Promise<void>): Promise<void> {
  try {
    await work(process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

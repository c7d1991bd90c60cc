import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { HOUR } from "../../modules/base/time.js";
import { buildPage } from "../build-page.js";
import { type Board, SIMULATOR } from "./boards.js";
import { type Program, writeBundle } from "./bundle.js";
import { withLock } from "./lock.js";
import { ESP_IDF, OUTPUT, ROOT, requireSdk, run, SANITIZE, SDK } from "./tools.js";

const SANITIZER = "-fsanitize=address";
/** The SDK's flags with -O1 for its -O3, at which the instrumented interpreter takes minutes to compile. */
const SANITIZED_MAKE = [
  `CC=cc ${SANITIZER}`,
  "C_FLAGS=-fPIC -c $(shell pkg-config --cflags gio-2.0) -D_RELEASE=1 -O1 -g1 -fno-omit-frame-pointer",
];

export interface LinkResult {
  /** Holds the makefile, mc.xs.c and the bytecode. */
  readonly folder: string;
  readonly warnings: string[];
}

/** The sizes of XS's heap and stacks, as a manifest states them. */
export interface Creation {
  readonly static: number;
  readonly chunk: { readonly initial: number; readonly incremental: number };
  readonly heap: { readonly initial: number; readonly incremental: number };
  readonly stack: number;
  readonly nativeStack: number;
}

/** The real main.ts with the present page. */
export async function firmware(): Promise<Program> {
  await buildPage();
  return {
    entry: 'export { default } from "./main.js";',
    page: await readFile(join(ROOT, "dist", "page.html.gz")),
  };
}

/** The application in the partition `factory`, which only takes an update. */
export async function recovery(): Promise<Program> {
  return {
    entry: 'export { default } from "./recovery.js";',
    page: gzipSync(await readFile(join(ROOT, "modules", "recovery", "page.html")), { level: 9 }),
  };
}

/** Bundles the program and has mcconfig write the board's makefile. */
async function mcconfig(board: Board, program: Program): Promise<void> {
  requireSdk();
  const bundle = join(OUTPUT, "bundles", board.name);
  await writeBundle(program, board, bundle);
  if (board !== SIMULATOR) await removeSymbolTable(folderOf(board));
  await run("mcconfig", [board.manifest, "-p", board.target, "-o", OUTPUT], { env: { BUNDLE: bundle } });
}

function folderOf(board: Board): string {
  return join(OUTPUT, "tmp", board.target, "release", board.name);
}

/** The linker would keep the names of all earlier builds in the image, so that C compiled with their ids stays valid. */
async function removeSymbolTable(folder: string): Promise<void> {
  for (const name of [join("modules", "mc.xsi"), "mc.xs.c"]) await rm(join(folder, name), { force: true });
}

/** Compiles and links all the JavaScript for an ESP32 board, which takes the SDK but not ESP-IDF. */
export function link(board: Board, program: Program): Promise<LinkResult> {
  return withLock(board.name, async () => {
    await mcconfig(board, program);
    const folder = folderOf(board);
    const targets = ["mc.xs.c", "mc.resources.c"].map((name) => join(folder, name));
    // Otherwise the makefile asks Git for ESP-IDF's version, and runs idf.py to generate sdkconfig.h.
    const withoutEspIdf = [`IDF_PATH=${ESP_IDF}`, "IDF_VERSION=any", "SDKCONFIG_H="];
    const output = await run("make", ["-f", join(folder, "makefile"), ...withoutEspIdf, ...targets]);
    return { folder, warnings: output.split("\n").filter((line) => line.includes("warning")) };
  });
}

/** Of a board that has been linked, with the SDK's manifests merged in. */
export async function creationOf(board: Board): Promise<Creation> {
  return JSON.parse(await readFile(join(folderOf(board), "manifest_flat.json"), "utf8")).creation;
}

/** Builds for the SDK's simulator, and returns the command that runs it without a window. */
export function buildSimulator(program: Program): Promise<[loader: string, library: string]> {
  return withLock(SIMULATOR.name, async () => {
    await mcconfig(SIMULATOR, program);
    const variant = join("lin", "mc", "release", SIMULATOR.name);
    await run("make", ["-f", join(OUTPUT, "tmp", variant, "makefile"), ...(SANITIZE ? SANITIZED_MAKE : []), "build"]);
    return [await buildLoader(), await copyLibrary(join(OUTPUT, "bin", variant, "mc.so"))];
  });
}

async function buildLoader(): Promise<string> {
  const source = join(ROOT, "scripts", "firmware", "headless.c");
  const loader = join(OUTPUT, `headless-${await digest(source)}`);
  if (existsSync(loader)) return loader;
  const glib = (await run("pkg-config", ["--cflags", "--libs", "glib-2.0"])).trim().split(/\s+/);
  const flags = SANITIZE ? ["-ldl", SANITIZER] : ["-ldl"];
  await run("cc", [source, "-I", join(SDK, "build", "simulators", "modules"), ...glib, ...flags, "-o", loader]);
  return loader;
}

/** The next build must not change a library that is in use. Copies unused for an hour are removed. */
async function copyLibrary(library: string): Promise<string> {
  const copy = join(OUTPUT, `simulator-${await digest(library)}.so`);
  if (existsSync(copy)) await utimes(copy, new Date(), new Date());
  else await copyFile(library, copy);
  for (const name of await readdir(OUTPUT)) {
    const path = join(OUTPUT, name);
    if (name.endsWith(".so") && (await stat(path)).mtimeMs < Date.now() - HOUR) await rm(path);
  }
  return copy;
}

async function digest(path: string): Promise<string> {
  const content = await readFile(path);
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}

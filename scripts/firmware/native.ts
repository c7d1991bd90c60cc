import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Board } from "./boards.js";
import { writeIfChanged } from "./files.js";
import { ROOT, SDK } from "./tools.js";

const GENERATED_FILES = ["mc.xs.c", "mc.xs.h", "mc.resources.c", "mc.defines.h"];
const HOST_SOURCES = [
  "xs/platforms/esp/xsHost.c",
  "xs/platforms/esp/xsPlatform.c",
  "xs/platforms/mc/xsHosts.c",
  "build/devices/esp32/lib/main/main.c",
  "build/devices/esp32/lib/debugger/debugger_none.c",
  "build/devices/esp32/lib/pow/e_pow.c",
];
/** xsPlatform.c includes a header of the last, though it calls nothing in it. */
const HOST_INCLUDES = [
  "xs/includes",
  "xs/sources",
  "xs/platforms/esp",
  "xs/platforms/mc",
  "modules/network/socket/lwip",
];

/** The values of the SDK's macro ESP32. */
const CHIP_NUMBERS = { esp32: 1, esp32s2: 2, esp32s3: 3, esp32c3: 4 };

/** Gives the ESP-IDF project the XS linker's output and the list of C files, both from mcconfig's folder. */
export async function writeNativeSources(board: Board, linked: string, destination: string): Promise<void> {
  for (const name of GENERATED_FILES) await writeIfChanged(join(destination, name), await readFile(join(linked, name)));
  const makefile = await readFile(join(linked, "makefile"), "utf8");
  const find = (pattern: RegExp): string[] => makefile.match(pattern) ?? [];
  const engine = find(/(?<=^\t\$\(LIB_DIR\)\/)xs\w+\.c(?=\.o)/gm).map((name) => `xs/sources/${name}`);
  const modules = find(/(?<=^\$\(TMP_DIR\)\/\S+\.c\.o: )\/\S+\.c(?= )/gm);
  const isOwn = (path: string): boolean => path.startsWith(join(ROOT, "modules"));
  const dependencies = await readFile(join(linked, "xs_idf_deps.txt"), "utf8");
  const variables = {
    SDK_SOURCES: [...[...engine, ...HOST_SOURCES].map(inSdk), ...modules.filter((path) => !isOwn(path))],
    OWN_SOURCES: modules.filter(isOwn),
    SDK_INCLUDES: [...HOST_INCLUDES.map(inSdk), ...find(/(?<=^\t-I)\/[^\s\\]+/gm)],
    MANIFEST_COMPONENTS: /ESP_COMPONENTS (.*?) *\)/.exec(dependencies)![1]!.split(" "),
    SDK_CHIP_NUMBER: [CHIP_NUMBERS[board.chip]],
  };
  const lines = Object.entries(variables).map(([name, values]) => `set(${name} "${values.join(";")}")\n`);
  await writeIfChanged(join(destination, "native.cmake"), lines.join(""));
}

function inSdk(path: string): string {
  return join(SDK, path);
}

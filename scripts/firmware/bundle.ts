import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { Failure } from "../../modules/base/failure.js";
import { type Board, SIMULATOR } from "./boards.js";
import { compact } from "./compact.js";
import { onlyFeatures } from "./features.js";
import { writeIfChanged } from "./files.js";
import { nativeTwins } from "./native-twins.js";
import { ROOT } from "./tools.js";

/** Globals of XS and the SDK that the project may well use as names. esbuild renames ours if it sees these in use. */
const RESERVE_NAMES = "\ntypeof trace, typeof screen, typeof escape, typeof unescape, typeof Host;";

/** What is built: the source of the entry module, whose imports are relative to the repository, and the page. */
export interface Program {
  readonly entry: string;
  readonly page: Uint8Array;
}

/**
 * Writes the program as the one module `main`, for the manifest to find in $(BUNDLE). As a single module it needs no
 * list of files, takes less flash, and loses what the firmware never calls.
 */
export async function writeBundle(program: Program, board: Board, folder: string): Promise<void> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program.entry + RESERVE_NAMES, resolveDir: ROOT, loader: "ts" },
    absWorkingDir: ROOT,
    plugins: [sdkModules(board), onlyFeatures(board.features), nativeTwins()],
    target: "es2023",
    format: "esm",
    charset: "utf8",
    bundle: true,
    // Every name takes flash. The simulator keeps them for its stack traces, unless it is to run what a board runs.
    minifyIdentifiers: board !== SIMULATOR || Boolean(process.env.TALLYBUS_SHORT_NAMES),
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  for (const file in metafile.inputs) if (file.endsWith(".ts")) await checkNoModuleVariables(file);
  await writeIfChanged(join(folder, "main.js"), await compact(outputFiles[0]!.text));
  await writeIfChanged(join(folder, "page.gz"), program.page);
}

/** A bare name is a module of the SDK, except for the adapters that differ between the chip and the simulator. */
function sdkModules(board: Board): Plugin {
  const hardware = join(ROOT, board.hardware);
  return {
    name: "sdk-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path }) =>
        path === "board/hardware" ? { path: hardware } : { path, external: true, sideEffects: false },
      );
    },
  };
}

/** A preloaded module is in flash, and compact.ts writes a number in place of its name. */
async function checkNoModuleVariables(file: string): Promise<void> {
  const variable = /^(?:export )?(?:let|var) ([^=:;\n]*[^=:;\s])/m.exec(await readFile(join(ROOT, file), "utf8"));
  if (!variable) return;
  throw new Failure("module-variable", `${file} has the variable ${variable[1]} at module level. Move it to a class.`);
}

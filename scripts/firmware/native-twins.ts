import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import type { Plugin } from "esbuild";
import { ROOT } from "./tools.js";

const MODULES = join(ROOT, "modules");
const TWINS = join(MODULES, "xs", "native");

/** In the firmware, modules/xs/native/PATH replaces modules/PATH. It re-exports that file, with its hot loops in C. */
export function nativeTwins(): Plugin {
  return {
    name: "native-twins",
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, importer }) => {
        const original = relative(MODULES, join(resolveDir, path.replace(/js$/, "ts")));
        const twin = join(TWINS, original);
        return !original.startsWith("..") && twin !== importer && existsSync(twin) ? { path: twin } : undefined;
      });
    },
  };
}

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import type { Feature } from "../../modules/api/feature.js";
import { Failure } from "../../modules/base/failure.js";
import { FEATURES } from "../../modules/features.js";
import { ROOT } from "./tools.js";

/** Replaces each feature that is not listed by the paths of its routes, so that none of its code is bundled. */
export function onlyFeatures(listed: readonly string[]): Plugin {
  const known = FEATURES.map(({ name }) => name);
  const unknown = listed.find((name) => !known.includes(name));
  if (unknown) {
    throw new Failure("unknown-feature", `The board lists the feature "${unknown}". There are: ${known.join(", ")}.`);
  }
  return {
    name: "only-features",
    setup(bundler) {
      bundler.onLoad({ filter: /[\\/]feature\.ts$/ }, async ({ path }) => {
        const exported: Record<string, Feature> = await import(pathToFileURL(path).href);
        const omitted = Object.entries(exported).find(([, { name }]) => known.includes(name) && !listed.includes(name));
        return omitted && { contents: stub(...omitted), resolveDir: join(ROOT, "modules"), loader: "ts" };
      });
    },
  };
}

function stub(exportName: string, { name, routes = [] }: Feature): string {
  const paths = routes.map(({ method, path, access }) => ({ method, path, access }));
  return `import { omittedFeature } from "./api/feature.js";
    export const ${exportName} = omittedFeature(${JSON.stringify(name)}, ${JSON.stringify(paths)});`;
}

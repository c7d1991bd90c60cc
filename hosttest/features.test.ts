import assert from "node:assert/strict";
import { build } from "esbuild";
import { FEATURES } from "../modules/features.js";
import { KEY } from "../modules/storage/keys.js";
import { onlyFeatures } from "../scripts/firmware/features.js";
import { runningDevice } from "./system/device.js";

const ALL = FEATURES.map(({ name }) => name);

/** The application as the firmware build bundles it for a board with these features. */
async function bundled(features) {
  const { outputFiles, metafile } = await build({
    entryPoints: ["modules/app.ts"],
    plugins: [onlyFeatures(features)],
    bundle: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const url = `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`;
  return { files: Object.keys(metafile.inputs), start: (await import(url)).startApplication };
}

function numbersOf(key) {
  if (typeof key === "number") return [key];
  return Array.from({ length: Math.ceil(250 / key.rowsPerKey) }, (_, index) => key.first + index);
}

describe("features", () => {
  for (const name of ALL) {
    it(`leave no code of ${name} in an image without it`, async () => {
      const { files } = await bundled(ALL.filter((other) => other !== name));
      const own = files.filter((file) => file.startsWith(`modules/outputs/${name}/`));
      assert.deepEqual(own, [`modules/outputs/${name}/feature.ts`]);
    });
  }

  it("answer 501 on the routes of one that is left out, and do not offer it", async () => {
    const device = await runningDevice({ start: (await bundled(["metrics"])).start });
    const { status, body } = await device.request("GET", "/api/modbus/map.csv");
    assert.deepEqual([status, body.error.code, body.error.details], [501, "feature-missing", { feature: "modbus" }]);
    assert.equal((await device.request("GET", "/metrics")).status, 200);
    assert.deepEqual((await device.json("GET", "/api/session")).features, ["metrics"]);
    assert.deepEqual((await device.json("GET", "/api/status")).outputs.mqtt, { state: "off" });
    const sections = (await device.json("GET", "/api/settings")).map(({ name }) => name);
    assert.deepEqual(sections, ["zone", "time", "bus", "network", "access", "billing", "metrics"]);
  });

  it("refuse a board that lists an unknown one", () => {
    assert.throws(() => onlyFeatures(["mqqt"]), { code: "unknown-feature" });
  });

  it("share no storage key", () => {
    const keys = FEATURES.flatMap(({ settings, storageKeys = [] }) => [settings.key, ...storageKeys]).flatMap(
      numbersOf,
    );
    assert.equal(new Set(keys).size, keys.length);
  });
});

describe("the storage keys", () => {
  it("do not overlap", () => {
    const keys = Object.values(KEY).flatMap(numbersOf);
    assert.equal(new Set(keys).size, keys.length);
  });
});

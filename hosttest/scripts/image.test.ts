import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { requireFit } from "../../scripts/firmware/image.js";

const RELEASE = "esp-15.2.0_20251204";
const ESPRESSIF_GCC = `riscv32-esp-elf-gcc (crosstool-NG ${RELEASE}) 15.2.0`;
const SUBMODULES = ["esp_phy/lib", "esp_wifi/lib", "heap/tlsf", "lwip/lwip", "mbedtls/mbedtls"];

describe("an application's fit", () => {
  const factory = { name: "factory", offset: 0x10000, size: 4096 };

  it("is refused from one byte over its own partition", () => {
    requireFit(4096, factory);
    assert.throws(() => requireFit(4097, factory), {
      code: "image-too-large",
      message: /1 bytes too large for factory/,
    });
  });
});

describe("the stand-ins of a build", () => {
  let idf;
  beforeEach(() => {
    idf = mkdtempSync(join(tmpdir(), "tallybus-"));
  });
  afterEach(() => rmSync(idf, { recursive: true }));

  /** `marks` has the first column of `git submodule status` for those that are not at their commit. */
  function standIns({ compiler = ESPRESSIF_GCC, marks = {}, clone = true }) {
    const status = SUBMODULES.map((path) => `${marks[path] ?? " "}0123abc components/${path} (v1)`).join("\n");
    const files = {
      "tools/cmake/version.cmake": "set(IDF_VERSION_MAJOR 6)\nset(IDF_VERSION_MINOR 0)",
      "tools/tools.json": JSON.stringify({ tools: [{ name: "riscv32-esp-elf", versions: [{ name: RELEASE }] }] }),
      "bin/idf.py": "",
      "bin/riscv32-esp-elf-gcc": `#!/bin/sh\necho '${compiler}'`,
      "bin/git": `#!/bin/sh\necho '${status}'`,
      ...(clone && { ".git/HEAD": "" }),
    };
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(idf, path)), { recursive: true });
      writeFileSync(join(idf, path), text, { mode: 0o755 });
    }
    const script = `import { EspIdf } from "./scripts/firmware/esp-idf.ts";
      console.log(JSON.stringify(await (await EspIdf.find()).standIns("esp32c3")));`;
    const env = { IDF_PATH: idf, PATH: join(idf, "bin") };
    return JSON.parse(
      `${execFileSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script], { env })}`,
    );
  }

  it("are none with the release's compiler and submodules", () => assert.deepEqual(standIns({}), []));

  it("name another compiler, and submodules that are absent or at another commit", () => {
    const compiler = "riscv64-unknown-elf-gcc (15.3.0-24) 15.3.0";
    const marks = { "esp_wifi/lib": "-", "lwip/lwip": "+" };
    assert.deepEqual(standIns({ compiler, marks }), [compiler, "esp_wifi/lib", "lwip/lwip"]);
  });

  it("are all libraries if ESP-IDF is no Git clone", () => assert.deepEqual(standIns({ clone: false }), SUBMODULES));
});

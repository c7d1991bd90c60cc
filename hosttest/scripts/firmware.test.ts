import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

describe("the firmware scripts", () => {
  let home;
  beforeEach(() => {
    home = mkdtempSync(join(tmpdir(), "tallybus-"));
  });
  afterEach(() => rmSync(home, { recursive: true }));

  function script(name, ...args) {
    const env = { MODDABLE: join(home, "sdk"), IDF_PATH: join(home, "idf"), PATH: home };
    const { status, stderr } = spawnSync(process.execPath, ["--import=tsx", `scripts/${name}.ts`, ...args], { env });
    return `${status} ${stderr}`;
  }

  it("list the boards when none is named", () => {
    assert.match(script("firmware", "linux"), /^2 Usage: .*esp32-devkit .*esp32-s3 .*mbusino .*mbusino-nano /s);
  });

  function write(path, text = "") {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text);
  }

  function installSdk(version) {
    write("sdk/tools/VERSION", `${version}\n`);
    for (const system of ["lin", "mac"]) write(`sdk/build/bin/${system}/release/mcconfig`);
  }

  function installEspIdf(major, minor) {
    write("idf/tools/cmake/version.cmake", `set(IDF_VERSION_MAJOR ${major})\nset(IDF_VERSION_MINOR ${minor})\n`);
  }

  it("name each missing part in turn", () => {
    assert.match(script("firmware", "mbusino"), /^1 The Moddable SDK is not in .*set MODDABLE/);
    write("sdk/tools/VERSION", "8.2.3");
    assert.match(script("firmware", "mbusino"), /^1 The Moddable SDK has no built tools/);
    installSdk("8.2.3");
    assert.match(script("firmware", "mbusino"), /^1 ESP-IDF is not in .*Install version 6\.0/);
    installEspIdf(6, 0);
    assert.match(script("firmware", "mbusino"), /^1 ESP-IDF's tools are not installed.*install\.sh/);
    write("idf.py");
    assert.match(script("firmware", "mbusino"), /^1 xtensa-esp-elf-gcc is not installed.*install\.sh esp32s2/);
  }).timeout(60_000);

  it("refuse another version of the SDK", () => {
    installSdk("8.3.0");
    assert.match(
      script("firmware", "mbusino"),
      /^1 The Moddable SDK in .* is version 8\.3\.0\. Install version 8\.2\.3/,
    );
    assert.match(script("test-firmware"), /^1 The Moddable SDK in .* is version 8\.3\.0/);
  });

  it("refuse another version of ESP-IDF", () => {
    installSdk("8.2.3");
    installEspIdf(6, 1);
    assert.match(script("firmware", "mbusino"), /^1 ESP-IDF in .* is version 6\.1\. Install version 6\.0/);
  });

  it("fail the firmware's tests without the SDK, and do not skip them", () => {
    assert.match(script("test-firmware"), /^1 The Moddable SDK is not in /);
  });
});

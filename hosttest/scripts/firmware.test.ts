import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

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

  it("name each missing part in turn", () => {
    assert.match(script("firmware", "mbusino"), /^1 The Moddable SDK is not in .*set MODDABLE/);
    for (const system of ["lin", "mac"]) {
      const tools = join(home, "sdk", "build", "bin", system, "release");
      mkdirSync(tools, { recursive: true });
      writeFileSync(join(tools, "mcconfig"), "");
    }
    assert.match(script("firmware", "mbusino"), /^1 ESP-IDF is not in .*Install version 6\.0/);
    mkdirSync(join(home, "idf", "components", "esp_driver_uart"), { recursive: true });
    mkdirSync(join(home, "idf", "tools", "cmake"), { recursive: true });
    writeFileSync(
      join(home, "idf", "tools", "cmake", "version.cmake"),
      "set(IDF_VERSION_MAJOR 6)\nset(IDF_VERSION_MINOR 0)",
    );
    assert.match(script("firmware", "mbusino"), /^1 ESP-IDF's tools are not installed.*install\.sh/);
  });

  it("fail the firmware's tests without the SDK, and do not skip them", () => {
    assert.match(script("test-firmware"), /^1 The Moddable SDK is not in /);
  });
});

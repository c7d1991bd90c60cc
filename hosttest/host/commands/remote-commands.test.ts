import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE } from "../../../modules/base/time.js";
import { freePort } from "../../blackbox/peers/programs.js";
import { PASSWORD } from "../../blackbox/site.js";
import { espImage } from "../../system/update/esp-image.js";
import { startDevice } from "../../web/device.js";

describe("the commands for a running logger", () => {
  let folder;
  let devices;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "tallybus-"));
    devices = [];
  });
  afterEach(async () => {
    for (const device of devices) await device.stop();
    rmSync(folder, { recursive: true });
  });

  async function logger(options) {
    devices.push(await startDevice(options));
    return devices.at(-1);
  }

  async function tallybus(args, variables = { TALLYBUS_PASSWORD: PASSWORD }) {
    const child = spawn(process.execPath, ["dist/tallybus.js", ...args], { env: variables });
    const run = { output: "", errors: "" };
    child.stdout.on("data", (text) => (run.output += text));
    child.stderr.on("data", (text) => (run.errors += text));
    [run.status] = await once(child, "close");
    return run;
  }

  function file(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  /** Lets the command see the trial before the minute passes. */
  async function restartIntoTrial(device) {
    await device.restart(await device.reset());
    await sleep(4500);
  }

  it("copy one logger's meters to another, and name the secrets that are missing", async () => {
    const from = await logger({ listed: [{ address: "1", name: "Kitchen", key: "00".repeat(16) }] });
    const to = await logger();
    const path = join(folder, "backup.json");
    assert.equal((await tallybus(["backup", from.url, path])).status, 0);
    assert.equal(statSync(path).mode & 0o077, 0);
    const { status, output, errors } = await tallybus(["restore", new URL(to.url).host, path]);
    assert.equal(status, 0, errors);
    assert.match(output, /1 added.*AES keys of these meters again: 1\./s);
    assert.match(errors, /\[#+\] 100%/);
    assert.equal((await to.json("GET", "/api/meters/1")).name, "Kitchen");
  });

  it("take the password from a file as Windows saves it", async () => {
    const variables = { TALLYBUS_PASSWORD_FILE: file("password", `\uFEFF${PASSWORD}\r\n`) };
    const { output } = await tallybus(["backup", (await logger()).url, "-"], variables);
    assert.equal(JSON.parse(output)[0].format, "tallybus-backup");
  });

  it("leave an earlier backup alone if the password is wrong or the logger is off", async () => {
    const path = file("backup.json", "earlier");
    const refused = await tallybus(["backup", (await logger()).url, path], { TALLYBUS_PASSWORD: "wrong" });
    const off = await tallybus(["backup", `127.0.0.1:${await freePort()}`, path]);
    assert.deepEqual([refused.status, off.status, readFileSync(path, "utf8")], [1, 1, "earlier"]);
    assert.match(refused.errors, /password is wrong/);
    assert.match(off.errors, /connection to 127.0.0.1:\d+ failed/);
    assert.ok(!existsSync(`${path}.part`));
  });

  it("update a board with one slot through its recovery application, and wait for the trial", async () => {
    const device = await logger({ singleSlot: true });
    const update = tallybus(["update", device.url, file("image.bin", espImage({ version: "9.1.0" }))]);
    await device.restart(await device.reset());
    await restartIntoTrial(device);
    await device.advance(2 * MINUTE);
    const { status, output, errors } = await update;
    assert.equal(status, 0, errors);
    assert.match(output, /version 9.1.0 is running/);
  });

  it("fail if the new firmware is rolled back", async () => {
    const device = await logger();
    const update = tallybus(["update", device.url, file("image.bin", espImage())]);
    await restartIntoTrial(device);
    await device.restart("crash");
    const { status, errors } = await update;
    assert.equal(status, 1);
    assert.match(errors, /the old one is back/);
  });

  it("give the logger's reason for refusing an image", async () => {
    const { status, errors } = await tallybus([
      "update",
      (await logger()).url,
      file("image.bin", Buffer.alloc(500_000, 1)),
    ]);
    assert.equal(status, 1);
    assert.match(errors, /not an application image/);
  });
});

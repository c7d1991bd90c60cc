import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { ADMIN, until } from "../blackbox/site.js";
import { openRaw, requestHead } from "../http/raw-client.js";
import { espImage } from "../system/update/esp-image.js";
import { readPartition } from "./flash.js";
import { loggedLitres, startChipSite, waterMeter } from "./site.js";
import { imageFile } from "./target.js";

/** Of app_elf_sha256 in ESP-IDF's esp_app_desc_t, which tells builds apart. */
const BUILD_ID_OFFSET = 176;
const DIGEST_BYTES = 32;
const ESP32_C3 = 5;

/** The same program under another identity, with its XOR checksum and its SHA-256 made right again. */
function anotherBuild(image) {
  const body = Buffer.from(image.subarray(0, -DIGEST_BYTES));
  body[BUILD_ID_OFFSET] ^= 0xff;
  body[body.length - 1] ^= 0xff;
  return Buffer.concat([body, createHash("sha256").update(body).digest()]);
}

describe("an update through the recovery application, on the emulated chip", () => {
  let site;
  let update;

  const restarting = (cause) => site.target.chip.untilRestarted(cause);
  const recoveryReason = async () => (await site.get("/api/recovery")).reason.code;
  const partition = (name) => readPartition(site.target.chip.flashFile, name);
  const enterRecovery = async () => {
    // The application only checks the file, so a short one saves time.
    const { status, code } = await restarting(() => site.errorOf("PUT", "/api/update", espImage({ chipId: ESP32_C3 })));
    assert.deepEqual([status, code], [503, "update-needs-recovery"]);
    assert.equal(await recoveryReason(), "update-requested");
  };

  before(async () => {
    update = anotherBuild(readFileSync(imageFile("xs_esp32.bin")));
    site = await startChipSite((clock) => [waterMeter(clock, 1, 1000)]);
    await site.addMeter({ number: 1, address: 1 });
    site.bus.meters[0].litres = 2000;
  });
  after(() => site?.stop());

  it("returns to the application if the power fails before the upload", async () => {
    await enterRecovery();
    assert.equal((await site.errorOf("PUT", "/api/update", update.subarray(0, 100), {})).status, 401);
    await site.restart();
    assert.equal((await site.get("/api/status")).update.onTrial, false);
  });

  it("stays in recovery, with the store untouched, if the power fails in the middle of the upload", async () => {
    await enterRecovery();
    const store = partition("store");
    const head = requestHead(
      "PUT /api/update",
      `Authorization: ${ADMIN.authorization}`,
      `Content-Length: ${update.length}`,
    );
    const { socket } = await openRaw(site.port, head);
    socket.write(update.subarray(0, 200_000));
    await until(
      () => partition("ota_0")[BUILD_ID_OFFSET] === update[BUILD_ID_OFFSET],
      "the first sector of the update",
    );
    await site.restart();
    assert.equal(await recoveryReason(), "no-application");
    assert.ok(partition("store").equals(store));
  });

  it("starts the whole update on trial, with the history", async () => {
    const { bytes } = await restarting(() => site.json("PUT", "/api/update", update));
    assert.equal(bytes, update.length);
    assert.ok(partition("ota_0").subarray(0, update.length).equals(update));
    assert.equal((await site.get("/api/status")).update.onTrial, true);
    assert.equal((await loggedLitres(site, 1))[0], 1000);
  });

  it("goes to recovery if the power fails during the trial, and can try the update again", async () => {
    await site.restart();
    assert.equal(await recoveryReason(), "interrupted");
    await restarting(() => site.json("POST", "/api/restart"));
    assert.equal((await site.get("/api/status")).update.onTrial, true);
  });

  it("confirms the update after its trial, and starts it from then on", async () => {
    // The trial takes a minute of the chip's time, which passes more slowly while the chip is busy.
    const confirmed = async () => !(await sleep(3 * SECOND).then(() => site.get("/api/status"))).update.onTrial;
    await until(confirmed, "the end of the trial", 5 * MINUTE);
    await site.restart();
    assert.equal((await site.get("/api/status")).update.onTrial, false);
  }).timeout(6 * MINUTE);
});

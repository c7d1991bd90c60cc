import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { ADMIN, NO_LED_OR_BUTTON, runningDevice } from "../device.js";
import { espImage } from "./esp-image.js";
import { assertSlot, badImages, good, piecesOf, SEGMENT, upload } from "./upload.js";

async function assertUnchanged(device) {
  await device.wait(10 * SECOND);
  assert.deepEqual(device.resets, []);
  await device.powerCycle();
  await assertSlot(device, "ota_0");
  assert.deepEqual(await device.events("update-rolled-back"), []);
}

/** Has just started the new image. */
async function withNewImage(whileItRestarts = () => undefined) {
  const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
  await device.json("PUT", "/api/clock", { time: device.world.utc() });
  // Its next reading is due long after the trial.
  const meter = await device.addMeter({ interval: 86400 });
  await upload(device);
  whileItRestarts(device, meter);
  await device.wait(2 * SECOND);
  await assertSlot(device, "ota_1", true);
  return device;
}

async function assertRolledBack(device) {
  await assertSlot(device, "ota_0");
  assert.equal((await device.events("update-rolled-back")).length, 1);
}

describe("An update", () => {
  it("streams into the other slot, restarts, is confirmed after a minute, and keeps settings and history", async () => {
    const device = await runningDevice();
    await device.json("PUT", "/api/clock", { time: device.world.utc() });
    await device.addMeter({ name: "Cellar" });
    const kept = async () => (await device.request("GET", "/api/backup?secrets=true")).text;
    const [settings, history] = [await kept(), (await device.request("GET", "/api/export.csv")).text];
    const image = espImage({ lengths: [100_000, 400_000] });
    const written = [];
    device.board.slots.onWrite = (bytes) => written.push(Buffer.from(bytes));

    assert.deepEqual((await upload(device, image)).body, { version: "2.0.0", bytes: image.length });
    assert.ok(Buffer.concat(written).equals(image));
    assert.ok(written.every(({ length }) => length <= SEGMENT));
    await device.wait(30 * SECOND);
    assert.deepEqual(device.resets, ["restart"]);
    await assertSlot(device, "ota_1", true);
    assert.equal((await device.status()).reset.cause, "restart");

    await device.wait(MINUTE);
    await device.powerCycle();
    await assertSlot(device, "ota_1");
    assert.equal((await device.events("update-confirmed")).length, 1);
    assert.equal(await kept(), settings);
    assert.match(history, /70483921/);
    assert.ok((await device.request("GET", "/api/export.csv")).text.startsWith(history));
  });

  it("leaves the meters being read while it arrives", async () => {
    const device = await runningDevice();
    await device.addMeter({ interval: 10 });
    const before = device.bus.statistics.requests;
    // 1,045 segments take more than 10 s.
    await upload(device, espImage({ lengths: [1_500_000] }));
    assert.ok(device.bus.statistics.requests > before);
  });

  for (const [what, code, bytes] of badImages(0x190000)) {
    it(`is refused if the image ${what}`, async () => {
      const device = await runningDevice();
      assert.equal((await upload(device, bytes)).code, code);
      await assertUnchanged(device);
    });
  }

  it("names both chips, and writes nothing of an image for the wrong one", async () => {
    const device = await runningDevice();
    device.board.slots.onWrite = () => assert.fail("It was written.");
    const { body } = await upload(device, espImage({ chipId: 9 }));
    assert.deepEqual(body.error.details, { image: "ESP32-S3", device: "ESP32" });
  });

  it("is refused by its declared length before a byte is read", async () => {
    const headers = { ...ADMIN, "content-length": String(0x190001) };
    const answer = await (await runningDevice()).request("PUT", "/api/update", { headers, body: assert.fail });
    assert.deepEqual([answer.status, answer.code], [413, "image-too-large"]);
  });

  it("can be repeated after the browser vanished, or the flash failed", async () => {
    const device = await runningDevice();
    const vanishing = piecesOf(device, good.subarray(0, 3000), () => Promise.reject(new Error("reset by peer")));
    assert.equal((await device.request("PUT", "/api/update", { body: vanishing })).code, "image-cut-off");
    device.board.slots.onWrite = () => assert.fail("write failed");
    assert.equal((await upload(device)).code, "update-failed");
    device.board.slots.onWrite = undefined;
    assert.equal((await upload(device)).status, 200);
  });

  it("changes nothing if the power fails during the upload", async () => {
    const device = await runningDevice();
    device.send("PUT", "/api/update", {
      body: piecesOf(device, good.subarray(0, 3000), () => new Promise(() => undefined)),
    });
    await assertUnchanged(device);
  });

  it("allows neither a second upload nor a restart until the image is confirmed", async () => {
    const device = await runningDevice();
    const first = device.send("PUT", "/api/update", { body: piecesOf(device, good) });
    await device.wait(20);
    assert.equal((await upload(device)).code, "update-busy");
    assert.equal((await device.world.run(first)).status, 200);
    await device.wait(10 * SECOND);
    assert.equal((await upload(device)).code, "update-on-trial");
    assert.equal((await device.request("POST", "/api/restart")).code, "update-on-trial");
    await device.wait(MINUTE);
    assert.equal((await upload(device)).status, 200);
  });
});

describe("A new image that is not yet confirmed", () => {
  it("is rolled back if it crashes", async () => {
    const device = await withNewImage();
    await device.powerCycle("crash");
    await assertRolledBack(device);
  });

  it("is rolled back if it hangs", async () => {
    const device = await withNewImage();
    device.hang();
    await device.wait(70 * SECOND);
    await assertRolledBack(device);
  });

  for (const [problem, what, spoil] of [
    ["no-readings", "reads none of the meters that answered before", ({ bus }, meter) => bus.remove(meter)],
    ["no-network", "cannot join the network", ({ router }) => Object.assign(router, { lease: undefined })],
  ]) {
    it(`is rolled back after 15 minutes if it ${what}`, async () => {
      const device = await withNewImage(spoil);
      await device.wait(14 * MINUTE);
      await assertSlot(device, "ota_1", true);
      await device.wait(2 * MINUTE);
      await assertRolledBack(device);
      assert.deepEqual((await device.events("update-unhealthy"))[0].details, { complaint: problem });
    });
  }

  it("is not blamed for a router that is off for some hours", async () => {
    const device = await withNewImage(({ router }) => Object.assign(router, { off: true }));
    await device.wait(3 * HOUR);
    device.router.off = false;
    await device.wait(3 * MINUTE);
    await assertSlot(device, "ota_1");
  });

  it("is rolled back if it has seen no router for a day", async () => {
    const device = await withNewImage(({ router }) => Object.assign(router, { off: true }));
    await device.wait(DAY + MINUTE);
    await assertRolledBack(device);
  });

  it("is kept, so that it can be replaced, if there is nothing to go back to", async () => {
    const device = await withNewImage(({ bus }, meter) => bus.remove(meter));
    device.board.slots.rollBack = () => assert.fail("The other slot holds no image.");
    await device.wait(20 * MINUTE);
    assert.equal((await device.events("update-unhealthy")).length, 1);
    assert.deepEqual(await device.events("update-confirmed"), []);
    assert.equal((await upload(device)).status, 200);
  });
});

import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { LEASE } from "../system/device.js";
import { espImage } from "../system/update/esp-image.js";
import { assertSlot, badImages, good, piecesOf, upload } from "../system/update/upload.js";
import { assertLogs, assertReason, contentsOf, enterRecovery, logger, recoveryStatus } from "./device.js";

const SLOT_SIZE = 0x250000;

async function inRecovery() {
  return enterRecovery(await logger());
}

/** Has just started the new image. */
async function withNewImage(whileInRecovery = () => undefined) {
  const device = await inRecovery();
  whileInRecovery(device);
  await upload(device);
  await device.wait(2 * SECOND);
  await assertSlot(device, "ota_0", true);
  return device;
}

async function assertOldImageBack(device) {
  await assertSlot(device, "ota_0");
  assert.equal(device.board.slots.imageId, "first");
  assert.equal((await device.events("update-unchanged")).length, 1);
  await assertLogs(device);
}

async function assertUploadMends(device) {
  assert.equal((await upload(device, espImage({ version: "2.0.1" }))).status, 200);
  await device.wait(70 * SECOND);
  await assertSlot(device, "ota_0");
  assert.equal((await device.events("update-confirmed")).length, 1);
}

describe("An update on a board with one slot", () => {
  it("is sent twice, is confirmed after a minute, and keeps settings and history", async () => {
    const device = await logger();
    assert.equal((await device.status()).update.viaRecovery, true);
    const text = async (path) => (await device.request("GET", path)).text;
    const [settings, history] = [await text("/api/backup?secrets=true"), await text("/api/export.csv")];
    const written = [];
    device.board.slots.onWrite = (bytes) => written.push(Buffer.from(bytes));

    await enterRecovery(device);
    const store = contentsOf(device.flash);
    assert.deepEqual(written, []);
    assert.deepEqual((await upload(device)).body, { version: "2.0.0", bytes: good.length });
    assert.ok(Buffer.concat(written).equals(good));
    assert.ok(contentsOf(device.flash).equals(store));

    await device.wait(30 * SECOND);
    await assertSlot(device, "ota_0", true);
    assert.equal((await device.status()).reset.cause, "restart");
    await device.wait(MINUTE);
    await device.powerCycle();
    await assertSlot(device, "ota_0");
    assert.equal((await device.events("update-confirmed")).length, 1);
    assert.equal(await text("/api/backup?secrets=true"), settings);
    assert.match(history, /70483921/);
    assert.ok((await text("/api/export.csv")).startsWith(history));
  });

  for (const [what, code, bytes] of badImages(SLOT_SIZE)) {
    it(`does not stop logging if the image ${what}`, async () => {
      const device = await logger();
      assert.equal((await upload(device, bytes)).code, code);
      await assertLogs(device);
      assert.deepEqual(device.resets, []);
      await device.powerCycle();
      await assertSlot(device, "ota_0");
    });
  }

  for (const [what, spoil] of [
    ["its image is damaged", (slots) => Object.assign(slots, { factoryIntact: false })],
    ["its data cannot be saved", (slots) => Object.assign(slots.recovery.data, { write: () => undefined })],
  ]) {
    it(`does not start the recovery application if ${what}`, async () => {
      const device = await logger();
      spoil(device.board.slots);
      await device.json("PATCH", "/api/settings/access", { publicRead: true });
      assert.equal((await upload(device)).code, "update-failed");
      await assertLogs(device);
      assert.deepEqual(device.resets, []);
    });
  }

  it("can replace an image that is not yet confirmed", async () => {
    await assertUploadMends(await enterRecovery(await withNewImage()));
  });
});

describe("The recovery application", () => {
  it("returns to the application after 10 minutes without an upload, even while its page is watched", async () => {
    const device = await inRecovery();
    // It started 1 s into the 20 s of Retry-After.
    await assertReason(device, "update-requested", 600 - 19);
    await device.wait(9 * MINUTE);
    await assertReason(device, "update-requested", 60 - 19);
    await device.wait(MINUTE);
    await assertOldImageBack(device);
  });

  for (const [what, leave] of [
    ["a power cut", (device) => device.powerCycle()],
    ["a restart", (device) => device.json("POST", "/api/restart")],
    ["a hang", (device) => device.hang()],
  ]) {
    it(`returns to the application after ${what}`, async () => {
      const device = await inRecovery();
      await leave(device);
      await device.wait(70 * SECOND);
      await assertOldImageBack(device);
    });
  }

  it("keeps the application if it is sent another kind of file, even a byte at a time", async () => {
    const device = await inRecovery();
    for (const file of [
      espImage({ chipId: 5 }),
      espImage({ described: false }),
      espImage({ project: "tallybus_recovery" }),
    ]) {
      const bytes = [...file];
      const answer = await device.request("PUT", "/api/update", { body: () => Uint8Array.of(bytes.shift()) });
      assert.equal(answer.status, 400);
    }
    await assertReason(device, "update-requested", 600);
    await device.wait(10 * MINUTE + SECOND);
    await assertOldImageBack(device);
  });

  it("writes all of an image that comes a byte at a time, in a buffer that is reused", async () => {
    const device = await inRecovery();
    const written = [];
    device.board.slots.onWrite = (bytes) => written.push(...bytes);
    const [bytes, buffer] = [[...good], new Uint8Array(1)];
    await device.request("PUT", "/api/update", { body: () => (bytes.length ? buffer.fill(bytes.shift()) : undefined) });
    assert.deepEqual(written, [...good]);
  });

  it("lets neither its time limit, a restart nor a second upload interrupt an upload", async () => {
    const device = await inRecovery();
    await device.wait(9.5 * MINUTE);
    // 1,393 segments take 14 s.
    const first = device.send("PUT", "/api/update", { body: piecesOf(device, espImage({ lengths: [2_000_000] })) });
    await device.wait(13 * SECOND);
    assert.equal((await recoveryStatus(device)).installing, true);
    assert.equal((await upload(device)).code, "update-busy");
    assert.equal((await device.request("POST", "/api/restart")).code, "update-busy");
    assert.equal((await device.world.run(first)).status, 200);
  });

  const sendHalf = (device, atEnd) =>
    device.send("PUT", "/api/update", { body: piecesOf(device, good.subarray(0, 3000), atEnd) });
  for (const [what, breakUpload] of [
    ["the client vanished", (device) => device.world.run(sendHalf(device, () => Promise.reject(new Error("reset"))))],
    ["the image was damaged", (device) => upload(device, Buffer.from(good).fill(0, 2000, 2016))],
    [
      "the power failed",
      async (device) => {
        sendHalf(device, () => new Promise(() => undefined));
        await device.wait(SECOND);
        await device.powerCycle();
      },
    ],
  ]) {
    it(`waits without limit, over power cuts, for another upload after ${what}`, async () => {
      const device = await inRecovery();
      await breakUpload(device);
      await assertReason(device, "no-application", null);
      await device.wait(2 * HOUR);
      await device.powerCycle();
      await assertReason(device, "no-application", null);
      await assertUploadMends(device);
    });
  }

  it("starts the application if otadata is blank", async () => {
    const device = await logger();
    device.board.slots.otadata = "erased";
    await device.powerCycle();
    await device.wait(12 * MINUTE);
    await assertSlot(device, "ota_0");
  });
});

describe("A new image on a board with one slot", () => {
  it("leads to the recovery application if it crashes, and is tried again each hour", async () => {
    const device = await withNewImage();
    for (let attempt = 0; attempt < 5; attempt++) {
      await device.powerCycle("crash");
      await assertReason(device, "crashed", 3600);
      await device.wait(HOUR + SECOND);
      await assertSlot(device, "ota_0", true);
    }
    await device.powerCycle("watchdog");
    await assertReason(device, "crashed", 3600);
    await assertUploadMends(device);
  });

  it("is tried again 10 minutes after a power cut, which is not reported as a crash", async () => {
    const device = await withNewImage();
    await device.powerCycle();
    await assertReason(device, "interrupted", 600);
    await device.wait(12 * MINUTE);
    await assertSlot(device, "ota_0");
    assert.equal((await device.status()).reset.cause, "restart");
    assert.equal((await device.events("update-confirmed")).length, 1);
  });

  it("leads to the recovery application, which says why, if the store is of a later format", async () => {
    const device = await inRecovery();
    // The header of a sector of format 200: magic, version, area, sequence, erases and their CRC.
    device.flash.erase(143);
    device.flash.write(143 * 4096, Buffer.from("54616c79c801010000000100000018e7", "hex"));
    const store = contentsOf(device.flash);
    await upload(device);
    await device.wait(10 * SECOND);
    const { reason } = await recoveryStatus(device);
    assert.equal(reason.code, "start-failed");
    assert.match(reason.message, /store has format 200/);
    assert.equal(device.board.wifi.link().address, LEASE);
    assert.equal((await upload(device)).status, 200);
    await device.wait(10 * SECOND);
    assert.ok(contentsOf(device.flash).equals(store));
  });

  it("is kept, with an event, if it only reads no meters", async () => {
    const device = await withNewImage(({ bus, meter }) => bus.remove(meter));
    await device.wait(20 * MINUTE);
    await assertSlot(device, "ota_0");
    assert.deepEqual(device.resets, ["restart", "restart"]);
    assert.deepEqual((await device.events("update-unhealthy"))[0].details, { complaint: "no-readings" });
    assert.deepEqual(await device.events("update-confirmed"), []);
  });

  it("can be replaced in the recovery application if it cannot join the network, with or without readings", async () => {
    const device = await withNewImage(({ router, bus, meter }) => {
      router.lease = undefined;
      bus.remove(meter);
    });
    await device.wait(15 * MINUTE);
    device.router.lease = LEASE;
    device.bus.add(device.meter);
    assert.deepEqual((await recoveryStatus(device)).reason, {
      code: "validation-failed",
      message: "The new firmware failed its trial (no-network).",
    });
    await assertUploadMends(device);
  });

  for (const [what, change, minutesInRecovery] of [
    // After 15 minutes, and after a further day.
    ["refuses it", { passphrase: "another passphrase" }, 20],
    ["is off", { off: true }, 10],
  ]) {
    it(`logs for all but 10 minutes a day while the router ${what}, and is confirmed when that ends`, async () => {
      const device = await inRecovery();
      const before = { ...device.router, off: false };
      await upload(device);
      Object.assign(device.router, change);
      await device.wait(30 * SECOND);
      let minutes = 0;
      for (let time = 0; time < DAY + HOUR; time += MINUTE) {
        await device.wait(MINUTE);
        if (device.inRecovery) minutes++;
      }
      assert.equal(minutes, minutesInRecovery);
      Object.assign(device.router, before);
      await device.wait(3 * MINUTE);
      await assertSlot(device, "ota_0");
    });
  }
});

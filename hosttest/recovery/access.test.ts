import assert from "node:assert/strict";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { readRecoveryData, writeRecoveryData } from "../../modules/system/update/recovery-data.js";
import { ADMIN, basic, freshDevice, LEASE, NAME, PASSWORD, STANDALONE } from "../system/device.js";
import { good, piecesOf, upload } from "../system/update/upload.js";
import { assertReason, enterRecovery, logger, recoveryStatus } from "./device.js";

function uploadWith(device, headers) {
  return device.request("PUT", "/api/update", { headers, body: piecesOf(device, good) });
}

/** The boot loader then starts the recovery application, without the application having prepared for it. */
async function damageApplication(device) {
  device.board.slots.image = undefined;
  await device.powerCycle();
  await device.wait(10 * SECOND);
}

describe("Reaching the recovery application", () => {
  it("needs the admin's password for an update or a restart", async () => {
    const device = await logger();
    const { token } = await device.json("POST", "/api/token");
    await enterRecovery(device);
    device.board.slots.onWrite = () => assert.fail("It was written.");
    for (const [headers, code] of [
      [{}, "login-required"],
      [basic("a wrong password"), "wrong-password"],
      [{ authorization: `Bearer ${token}` }, "read-only"],
      [{ ...ADMIN, origin: "http://elsewhere.example" }, "cross-site"],
      [{ ...ADMIN, host: "elsewhere.example" }, "unknown-host"],
    ]) {
      assert.equal((await uploadWith(device, headers)).code, code);
      assert.equal((await device.request("POST", "/api/restart", { headers })).code, code);
    }
    const check = await device.request("GET", "/api/recovery", { headers: basic("a wrong password") });
    assert.equal(check.code, "wrong-password");
  });

  it("gives its own page, and 503 for the application's routes", async () => {
    const device = await enterRecovery(await logger());
    assert.equal((await device.request("GET", "/", { headers: {} })).text, "the recovery page");
    for (const path of ["/api/status", "/api/session", "/metrics"]) {
      const { status, code } = await device.request("GET", path);
      assert.deepEqual([status, code], [503, "in-recovery"]);
    }
  });

  it("works with the latest network, name and password when the application's image is damaged", async () => {
    const device = await logger();
    device.board.wifi.routers.push({ ssid: "Office", passphrase: "another secret", lease: "192.0.2.77" });
    await device.json("PATCH", "/api/settings/network", {
      ssid: "Office",
      passphrase: "another secret",
      hostName: "cellar",
    });
    await device.wait(MINUTE);
    await device.json("PUT", "/api/password", { current: PASSWORD, password: "the second password" });
    await damageApplication(device);
    await assertReason(device, "no-application", null);
    assert.equal(device.board.wifi.link().address, "192.0.2.77");
    assert.equal((await upload(device)).code, "wrong-password");
    assert.equal((await uploadWith(device, { ...basic("the second password"), host: "cellar.local" })).status, 200);
  });

  it("works on the last network that worked if the settings have a typing error", async () => {
    const device = await logger();
    await device.json("PATCH", "/api/settings/network", { ssid: "Hoem" });
    await device.wait(2 * MINUTE);
    await enterRecovery(device);
    await device.wait(MINUTE);
    assert.equal(device.board.wifi.link().address, LEASE);
  });

  it("works through the secured access point in standalone mode", async () => {
    const device = await enterRecovery(await logger({ network: STANDALONE }));
    assert.deepEqual(device.board.wifi.accessPoint, { ssid: NAME, passphrase: STANDALONE.accessPointPassphrase });
    assert.equal((await upload(device)).status, 200);
  });

  it("works with members that a later release has added to its data", async () => {
    const device = await logger();
    const flash = device.board.slots.recovery.data;
    const { documents } = readRecoveryData(flash);
    const later = { ...documents, 260: { ...documents[260], ipv6: true }, 400: [1] };
    writeRecoveryData(flash, { documents: later, ethernet: {} });
    await damageApplication(device);
    assert.equal(device.board.wifi.link().address, LEASE);
    assert.equal((await upload(device)).status, 200);
  });

  it("works through the open access point, without a password, on a device that was never set up", async () => {
    const device = await freshDevice({ singleSlot: true });
    await damageApplication(device);
    assert.deepEqual(device.board.wifi.accessPoint, { ssid: NAME, passphrase: undefined });
    const captive = await device.request("GET", "/generate_204", { headers: { host: "check.example" } });
    assert.equal(captive.headers.location, "http://192.168.4.1/");
    assert.equal((await recoveryStatus(device)).passwordRequired, false);
    assert.equal((await uploadWith(device, {})).status, 200);
  });

  it("needs the button if both copies of its data are damaged, and leaves the application's password", async () => {
    const device = await logger({});
    for (const address of [10, 4096 + 10]) device.board.slots.recovery.data.write(address, new Uint8Array(4));
    await damageApplication(device);
    assert.equal(device.board.wifi.accessPoint, undefined);
    assert.equal((await uploadWith(device, {})).status, 401);
    await device.holdButton(6 * SECOND);
    assert.deepEqual(device.board.wifi.accessPoint, { ssid: NAME, passphrase: undefined });
    assert.equal((await uploadWith(device, {})).status, 200);
    await device.wait(10 * SECOND);
    assert.equal((await device.status()).network.address, LEASE);
    assert.equal((await device.request("GET", "/api/status", { headers: {} })).code, "login-required");
  });
});

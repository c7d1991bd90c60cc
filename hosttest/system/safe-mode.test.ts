import assert from "node:assert/strict";
import { HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { assertLogs, enterRecovery, logger, recoveryStatus } from "../recovery/device.js";
import { NO_LED_OR_BUTTON } from "./device.js";
import { espImage } from "./update/esp-image.js";
import { piecesOf } from "./update/upload.js";

/** Has just been switched on, with Modbus enabled. */
async function starting(singleSlot = false) {
  const device = await logger({ singleSlot, machine: NO_LED_OR_BUTTON });
  await device.json("PATCH", "/api/settings/modbus", { enabled: true });
  await device.powerCycle();
  return device;
}

async function reset(device, ...causes) {
  for (const cause of causes) {
    await device.wait(20 * SECOND);
    device.tcpPorts.clear();
    await device.powerCycle(cause);
  }
  return device;
}

async function assertNormal(device) {
  assert.equal((await device.status()).safeMode, null);
  await assertLogs(device);
  assert.ok(device.tcpPorts.has(502));
}

describe("Safe mode", () => {
  it("follows two aborts during start-up, without polling and outputs, and says why", async () => {
    const device = await reset(await starting(), "crash", "watchdog");
    const { requests } = device.bus.statistics;
    assert.deepEqual((await device.status()).safeMode, { retryIn: 3600 });
    assert.deepEqual((await device.events("safe-mode"))[0].details, { cause: "watchdog" });
    const metrics = await device.request("GET", "/metrics");
    assert.deepEqual([metrics.status, metrics.code], [503, "safe-mode"]);

    await device.json("PATCH", "/api/meters/1", { interval: 10 });
    await device.json("POST", "/api/meters", { address: "2" });
    await device.json("PUT", "/api/clock", { time: device.world.utc() + HOUR });
    await device.json("PATCH", "/api/settings/modbus", { enabled: true });
    await device.wait(30 * MINUTE);
    assert.equal(device.bus.statistics.requests, requests);
    assert.equal(device.tcpPorts.size, 0);
    assert.equal((await device.status()).network.state, "up");
    assert.match((await device.request("GET", "/api/export.csv")).text, /70483921/);
  });

  for (const causes of [["crash"], ["power-on", "power-on", "brownout", "brownout"], ["crash", "power-on", "crash"]]) {
    it(`does not follow ${causes.join(", ")}`, async () => {
      await assertNormal(await reset(await starting(), ...causes));
    });
  }

  it("does not count an abort after start-up", async () => {
    const device = await starting();
    await device.wait(6 * MINUTE);
    await assertNormal(await reset(device, "crash", "crash"));
  });

  for (const [what, leave] of [
    ["a restart", (device) => device.json("POST", "/api/restart")],
    ["a power cut", (device) => device.powerCycle()],
    ["an hour", (device) => device.wait(HOUR)],
  ]) {
    it(`ends after ${what}`, async () => {
      const device = await reset(await starting(), "crash", "crash");
      await leave(device);
      await device.wait(2 * SECOND);
      await assertNormal(device);
    });
  }

  it("does not end in the middle of an update", async () => {
    const device = await reset(await starting(), "crash", "crash");
    await device.wait(HOUR - 5 * SECOND);
    // 1,045 segments take more than 10 s.
    const body = piecesOf(device, espImage({ lengths: [1_500_000] }));
    assert.equal((await device.request("PUT", "/api/update", { body })).status, 200);
    assert.deepEqual(device.resets, []);
  });

  it("takes an update on a board with one slot", async () => {
    await enterRecovery(await reset(await starting(true), "crash", "crash"));
  });

  it("gives way to the recovery application, where there is one, if it aborts twice too", async () => {
    const aborts = ["crash", "crash", "crash", "crash"];
    assert.ok((await (await reset(await starting(), ...aborts)).status()).safeMode);
    const { reason } = await recoveryStatus(await reset(await starting(true), ...aborts));
    assert.match(reason.message, /aborts during start-up, even with polling and outputs off/);
  });
});

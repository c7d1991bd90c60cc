import assert from "node:assert/strict";
import { HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { NO_LED_OR_BUTTON, runningDevice } from "./device.js";

describe("The watchdog", () => {
  it("restarts a device whose event loop hangs, which then reads its meters again", async () => {
    const device = await runningDevice();
    await device.addMeter();
    device.hang();
    await device.wait(50 * SECOND);
    assert.deepEqual(device.resets, []);
    await device.wait(20 * SECOND);
    assert.deepEqual(device.resets, ["watchdog"]);
    assert.equal((await device.status()).reset.cause, "watchdog");
    assert.equal((await device.json("GET", "/api/meters/1")).health.state, "ok");
  });

  it("restarts a device whose bus task hangs, and the event log says why", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    await device.addMeter({ interval: 10 });
    device.bus.line.drain = () => new Promise(() => undefined);
    await device.wait(5 * MINUTE);
    assert.deepEqual(device.resets, ["watchdog"]);
    const [started, stalled] = await device.json("GET", "/api/events");
    assert.deepEqual([started.code, started.details, stalled.code], ["started", { cause: "watchdog" }, "bus-stalled"]);
  });

  it("leaves a device alone that has no meters, silent meters or no converter", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    await device.wait(HOUR);
    device.bus.remove(await device.addMeter({ interval: 60 }));
    await device.wait(HOUR);
    device.bus.unplug();
    await device.wait(HOUR);
    assert.deepEqual(device.resets, []);
  });
});

describe("The cause of the last reset", () => {
  it("is in the status, and the earlier ones are in the event log", async () => {
    const device = await runningDevice();
    for (const cause of ["brownout", "crash", "reset-pin"]) {
      await device.powerCycle(cause);
      assert.equal((await device.status()).reset.cause, cause);
    }
    const causes = (await device.events("started")).map(({ details }) => details.cause);
    assert.deepEqual(causes, ["reset-pin", "crash", "brownout", "power-on"]);
  });

  it("tells a restart that was asked for from one by the JavaScript engine", async () => {
    const device = await runningDevice();
    await device.json("POST", "/api/restart");
    await device.wait(2 * SECOND);
    assert.equal((await device.status()).reset.cause, "restart");
    await device.powerCycle("restart");
    assert.equal((await device.status()).reset.cause, "crash");
  });
});

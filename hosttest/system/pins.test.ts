import assert from "node:assert/strict";
import { runningDevice } from "./device.js";

// The simulated board is an ESP32 DevKit, with the bus on RX 16 and TX 17.
describe("The pins in the settings", () => {
  const rtc = (sdaPin, sclPin) => ({ rtc: "ds3231", sdaPin, sclPin });

  for (const [section, patch, code, details] of [
    ["bus", { rxPin: 6 }, "pin-unusable", { field: "rxPin", pin: 6, use: "flash" }],
    ["bus", { txPin: 34 }, "pin-unusable", { field: "txPin", pin: 34, use: "input-only" }],
    ["bus", { powerPin: 45 }, "pin-unusable", { field: "powerPin", pin: 45, use: "missing" }],
    ["bus", { rxPin: 0 }, "pin-unusable", { field: "rxPin", pin: 0, use: "button" }],
    ["bus", { rxPin: 17 }, "pin-used-twice", { field: "rxPin", pin: 17 }],
    ["time", rtc(21, 11), "pin-unusable", { field: "sclPin", pin: 11, use: "flash" }],
    ["time", rtc(35, 22), "pin-unusable", { field: "sdaPin", pin: 35, use: "input-only" }],
    ["time", rtc(2, 22), "pin-unusable", { field: "sdaPin", pin: 2, use: "led" }],
    ["time", rtc(21, 16), "pin-used-twice", { field: "sclPin", pin: 16 }],
  ]) {
    it(`are refused as ${JSON.stringify(patch)}`, async () => {
      const device = await runningDevice();
      const path = `/api/settings/${section}`;
      const before = await device.json("GET", path);
      const answer = await device.request("PATCH", path, { body: patch });
      assert.deepEqual([answer.status, answer.code, answer.body.error.details], [400, code, details]);
      assert.deepEqual(await device.json("GET", path), before);
    });
  }

  it("may swap RX and TX, or put RX on an input-only pin", async () => {
    const device = await runningDevice();
    for (const [rxPin, txPin] of [
      [17, 16],
      [34, 17],
    ]) {
      await device.json("PATCH", "/api/settings/bus", { rxPin, txPin });
      assert.equal((await device.status()).wiring.rxPin, rxPin);
    }
  });

  it("give the bus a pin of the clock chip only once the chip is switched off", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/time", rtc(21, 22));
    const take = () => device.request("PATCH", "/api/settings/bus", { body: { powerPin: 21 } });
    assert.equal((await take()).code, "pin-used-twice");
    await device.json("PATCH", "/api/settings/time", { rtc: "none" });
    assert.equal((await take()).status, 200);
  });

  it("do not keep the backup of another kind of board from being restored", async () => {
    const other = await runningDevice({ machine: { pinUse: () => "free" } });
    await other.json("PATCH", "/api/settings/time", rtc(6, 7));
    const device = await runningDevice();
    await device.json("PUT", "/api/backup", await other.json("GET", "/api/backup"));
    assert.equal((await device.json("GET", "/api/settings/time")).values.sdaPin, 6);
  });
});

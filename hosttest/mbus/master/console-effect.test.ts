import assert from "node:assert/strict";
import { toHex } from "../../../modules/base/hex.js";
import { consoleJob } from "../../../modules/mbus/master/console.js";
import { HARMLESS_DATA, HARMLESS_FRAME, mayWrite } from "../../../modules/mbus/master/console-effect.js";
import { BusFixture } from "../bus-fixture.js";

describe("a request made by hand counts", () => {
  for (const [what, request, hex, writes] of [
    ["a readout", "read", undefined, false],
    ["a link reset", "reset", undefined, false],
    ["an alarm request", "alarm", undefined, false],
    ["data that are only idle fillers", "send", "51 2F 2F", false],
    ["a selection", "send", "52 78 56 34 12 FF FF FF FF", false],
    ["a new primary address", "send", "51 01 7A 05", true],
    ["a record after an idle filler", "send", "51 2F 01 7A 05", true],
    ["an application reset", "send", "50", true],
    ["a freeze", "send", "54", true],
    ["a new baud rate", "send", "BD", true],
    ["a maker's own CI field", "send", "B1", true],
    ["text that is no hex", "send", "5", true],
    ["the frame SND_NKE", "custom", "10 40 01 41 16", false],
    ["the frame REQ_UD1", "custom", "10 5A 01 5B 16", false],
    ["the frame REQ_UD2 without FCV", "custom", "10 4B 01 4C 16", false],
    ["a short frame with an unknown function", "custom", "10 47 01 48 16", true],
    ["a frame with a selection", "custom", "68 0B 0B 68 73 FD 52 FF FF FF FF FF FF FF FF BA 16", false],
    ["a frame with a new primary address", "custom", "68 06 06 68 53 FE 51 01 7A 08 25 16", true],
    ["a broken frame", "custom", "10 5B 01 00 16", true],
  ]) {
    it(`${what} as ${writes ? "a write" : "harmless"}`, () => assert.equal(mayWrite({ request, hex }), writes));
  }

  it("the two examples as harmless, and a meter answers both", async () => {
    const site = new BusFixture();
    const meter = site.connect({ id: 0x12345678, primary: 1 });
    const send = { request: "send", address: "1", hex: HARMLESS_DATA };
    const custom = { request: "custom", hex: HARMLESS_FRAME };
    assert.deepEqual([mayWrite(send), mayWrite(custom)], [false, false]);
    assert.equal(toHex(await site.run(consoleJob(send))), "E5");
    assert.equal((await site.run(consoleJob(custom)))[0], 0x68);
    assert.deepEqual([meter.id, meter.primary], [0x12345678, 1]);
  });
});

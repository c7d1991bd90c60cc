import assert from "node:assert/strict";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { freshDevice, HOME } from "./device.js";
import { espImage } from "./update/esp-image.js";

/** How often the LED comes on in two seconds, and for how many eighths of a second in all. */
async function watch(device) {
  await device.wait(3 * SECOND);
  const lit = [];
  while (lit.length < 16) {
    await device.wait(SECOND / 8);
    lit.push(device.board.led);
  }
  return [lit.filter((on, tick) => on && !lit.at(tick - 1)).length, lit.filter(Boolean).length];
}

describe("The LED", () => {
  it("shows each state as docs/setup.md describes it", async () => {
    const device = await freshDevice();
    assert.deepEqual(await watch(device), [8, 8], "set-up");
    await device.setUp(HOME);
    assert.deepEqual(await watch(device), [2, 2], "no readings");
    await device.addMeter();
    assert.deepEqual(await watch(device), [1, 1], "running");
    device.router.off = true;
    assert.deepEqual(await watch(device), [1, 8], "offline");
    device.router.off = false;
    const pieces = [espImage()];
    await device.json("PUT", "/api/update", () => pieces.pop());
    assert.deepEqual(await watch(device), [2, 14], "on trial");
    await device.wait(2 * MINUTE);
    assert.deepEqual(await watch(device), [1, 1], "running again");
  });

  it("stays on while the button is counted as held", async () => {
    const device = await freshDevice();
    device.board.button = true;
    await device.wait(SECOND / 4);
    for (let tick = 0; tick < 30; tick++) {
      assert.equal(device.board.led, true);
      await device.wait(SECOND / 8);
    }
  });
});

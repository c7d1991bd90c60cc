import assert from "node:assert/strict";
import { runOnXs } from "../../scripts/firmware/program.js";

describe("the firmware's clock", () => {
  it("fires each of more timers than 16 bits can count, none early, and none that was cancelled", async () => {
    const [counts] = await runOnXs(new URL("programs/clock.ts", import.meta.url));
    assert.deepEqual(JSON.parse(counts), { fired: 70_000, early: 0, cancelled: 0 });
  });
});

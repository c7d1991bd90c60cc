import assert from "node:assert/strict";
import { runProgram, skipWithout } from "../blackbox/peers/programs.js";

describe("the systemd unit", () => {
  it("passes systemd-analyze verify without a warning", async function () {
    skipWithout(this, "systemd-analyze");
    assert.deepEqual(await runProgram("systemd-analyze", ["verify", "host/tallybus.service"]), {
      status: 0,
      output: "",
    });
  });
});

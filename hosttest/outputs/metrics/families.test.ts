import assert from "node:assert/strict";
import { familyHead, sample } from "../../../modules/outputs/metrics/exposition.js";
import { FAMILIES } from "../../../modules/outputs/metrics/families.js";
import { runProgram, skipWithout } from "../../blackbox/peers/programs.js";

describe("the families of readings", () => {
  it("all have names that promtool accepts", async function () {
    skipWithout(this, "promtool");
    const text = FAMILIES.map((name) => familyHead(name, "Help.") + sample(name, 'key="a"', 1)).join("");
    assert.deepEqual(await runProgram("promtool", ["check", "metrics"], text), { status: 0, output: "" });
  });
});

import assert from "node:assert/strict";
import { meterTitle } from "../../../web/text/meters.js";
import { problemText } from "../../../web/text/problems.js";

describe("a meter's title", () => {
  it("is its id while it has no name, also before its first readout", () => {
    assert.equal(meterTitle({ name: " ", id: "70483921", address: "1" }), "Meter 70483921");
    assert.equal(meterTitle({ name: "", address: "31770501AC481216" }), "Meter 31770501");
  });

  it("is its primary address if nothing else is known", () => {
    assert.equal(meterTitle({ name: "", address: "250" }), "Address 250");
  });
});

describe("the advice for a damaged answer", () => {
  it("points at other new meters at address 0, and at the wiring elsewhere", () => {
    assert.match(problemText("garbled", "0").advice, /New meters all have address 0/);
    assert.match(problemText("garbled", "5").advice, /Check the wiring/);
  });
});

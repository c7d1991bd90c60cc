import assert from "node:assert/strict";
import { applyListOptions } from "../../../web/views/overview/list-options.js";

function namesIn(order, meters) {
  const listed = meters.map(([name, state, group], index) => ({
    number: index + 1,
    address: String(index + 1),
    name,
    health: { state },
    device: group && { group },
  }));
  return applyListOptions(listed, { search: "", filter: "all", order }).map((parts) => parts.map(({ name }) => name));
}

describe("the overview's order", () => {
  const meters = [
    ["Flat 10", "ok"],
    ["Flat 2", "ok"],
    ["Port A", "ok", "counter"],
    ["Port B", "silent", "counter"],
    ["Port C", "ok", "counter"],
    ["Shop", "fault"],
  ];

  it("has every fault above every healthy meter, also of one device, and the rest by name", () => {
    assert.deepEqual(namesIn("health", meters), [["Port B"], ["Shop"], ["Flat 2"], ["Flat 10"], ["Port A", "Port C"]]);
  });

  it("keeps all ports of a device together when it is by name", () => {
    assert.deepEqual(namesIn("name", meters), [["Flat 2"], ["Flat 10"], ["Port A", "Port B", "Port C"], ["Shop"]]);
  });
});

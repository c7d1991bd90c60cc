import assert from "node:assert/strict";
import { applyListOptions, groupedByPlace } from "../../../web/views/overview/list-options.js";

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

describe("the overview's groups", () => {
  const meters = [
    ["Loose", "", "", "ok"],
    ["Bath", "A", "10", "ok"],
    ["Kitchen", "A", "2", "silent"],
    ["Heat", "A", "2", "ok"],
    ["Main", "A", "", "ok"],
  ].map(([name, building, flat, state], number) => ({ number, address: "", name, building, flat, health: { state } }));
  const groups = (order, search = "") =>
    groupedByPlace(meters, { search, filter: "all", order }).map(({ title, devices }) =>
      `${title}: ${devices.flat().map(({ name }) => name)}`.replace(/\s/g, " "),
    );

  it("are the faults, each building's own meters and its flats, and the rest", () => {
    assert.deepEqual(groups("health"), [
      "With a fault: Kitchen",
      "A: Main",
      "A · 2: Heat",
      "A · 10: Bath",
      "Other meters: Loose",
    ]);
  });

  it("are found by their flat", () => {
    assert.deepEqual(groups("name", "10"), ["A · 10: Bath"]);
  });
});

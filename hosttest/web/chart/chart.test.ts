import assert from "node:assert/strict";
import { withGaps } from "../../../web/chart/gaps.js";
import { ticks } from "../../../web/chart/scale.js";

function gapsIn(times, interval, until = times.at(-1)) {
  const segments = withGaps(
    times.map((at) => ({ at, value: 1 })),
    interval,
    until,
  );
  return segments.filter(({ value }) => value === null).map(({ start, end }) => [start, end]);
}

describe("a chart", () => {
  it("has round levels that hold all values", () => {
    assert.deepEqual(ticks(0, 0.37), [0, 0.1, 0.2, 0.3, 0.4]);
    assert.deepEqual(ticks(68, 68), [67, 67.5, 68, 68.5, 69]);
  });

  it("shows one missing reading as a gap, and a late one as none", () => {
    assert.deepEqual(gapsIn([0, 10, 20, 40, 50, 65, 70], 10), [[20, 40]]);
  });

  it("shows the time since a meter fell silent as a gap", () => {
    assert.deepEqual(gapsIn([0, 10, 20], 10, 90), [[20, 90]]);
  });

  it("shows no gaps where the interval used to be longer", () => {
    assert.deepEqual(gapsIn([0, 60, 120, 180, 240, 245, 250, 255, 260], 5), []);
  });
});

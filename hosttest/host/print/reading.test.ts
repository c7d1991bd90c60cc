import assert from "node:assert/strict";
import { formatReading } from "../../../host/print/reading.js";
import { Decimal, Reading } from "../../../modules/mbus/index.js";
import { telegram } from "../../mbus/telegrams.js";

describe("a reading's table", () => {
  it("tells an unknown medium from an unknown value", () => {
    const table = formatReading(new Reading(telegram("01 6F 07", { medium: "0F" })));
    assert.match(table, /^Medium +unknown$/m);
    assert.match(table, /^ {2}Unknown value, VIF 6F +7 /m);
  });

  it("gives a profile's details in words, with a line for each item of a list", () => {
    const details = { faults: [], channels: [{ pulseWeight: new Decimal(25n, -1), medium: null }, { active: false }] };
    const table = formatReading(new Reading(telegram(""), { labeller: () => ({ members: () => ({ details }) }) }));
    assert.deepEqual(table.split("\n").slice(-3), [
      "Faults             none",
      "Channels           pulse weight 2.5",
      "                   active false",
    ]);
  });

  it("lists a compact profile's points in place of its bytes", () => {
    const table = formatReading(new Reading(telegram("42 6C 01 31  4D 93 1F 04 31 FE 05 80")));
    assert.match(table, /compact_profile_storage_1\n +2024-02-01 +0\.005 m³\n +2024-03-01 +\(no value\)$/);
  });
});

import assert from "node:assert/strict";
import { Reading } from "../../../modules/mbus/index.js";
import { describeWithCorpus, fieldTelegrams, publicTelegrams } from "../corpus.js";
import { telegram } from "../telegrams.js";

const [OTHER, ELECTRICITY, HEAT, WATER, ALLOCATOR, HEAT_COOLING] = ["00", "02", "04", "07", "08", "0D"];

const headlinesOf = (medium, records) => new Reading(telegram(records, { medium })).headlines().map(({ key }) => key);

describe("headline values", () => {
  it("gives a water meter's volume before its flow, and nothing else", () => {
    assert.deepEqual(headlinesOf(WATER, "01 3B 01  01 78 01  01 67 01  01 13 01"), ["volume", "volume_flow"]);
  });

  it("gives a heat meter's own values, without its pulse inputs and tariffs", () => {
    const records = "01 5B 01  01 5F 01  01 2B 01  81 40 13 01  81 10 06 01  01 13 01  01 06 01";
    assert.deepEqual(headlinesOf(HEAT, records), [
      "energy",
      "volume",
      "power",
      "flow_temperature",
      "return_temperature",
    ]);
  });

  it("gives both energies of a meter for heat and cooling", () => {
    assert.deepEqual(headlinesOf(HEAT_COOLING, "01 06 01  81 10 06 01"), ["energy", "energy_tariff_1"]);
    assert.deepEqual(headlinesOf(HEAT_COOLING, "01 86 3C 01  01 06 01"), ["energy", "energy_backward"]);
  });

  it("gives an electricity meter's tariffs, and its phases only where it has no sum", () => {
    const phases = "01 AB FC 01 01  01 AB FC 02 01  81 10 06 01  81 20 06 01  01 FD 49 01";
    const tariffs = ["energy_tariff_1", "energy_tariff_2"];
    assert.deepEqual(headlinesOf(ELECTRICITY, phases), [...tariffs, "power_l1", "power_l2"]);
    assert.deepEqual(headlinesOf(ELECTRICITY, `${phases} 01 2B 01`), [...tariffs, "power"]);
  });

  it("keeps room for the power beside many tariffs, but drops no tariff of a meter without a sum", () => {
    const bothWays = (dib) => `${dib} 86 3B 01  ${dib} 86 3C 01`;
    const tariffs = ["81 10", "81 20", "81 30", "81 80 10"].map(bothWays).join(" ");
    assert.equal(headlinesOf(ELECTRICITY, `${bothWays("01")} ${tariffs} 01 2B 01`).at(-1), "power");
    assert.equal(headlinesOf(ELECTRICITY, `${tariffs} 01 2B 01`).at(-1), "energy_backward_tariff_4");
  });

  it("gives a device's digital inputs only where it measures nothing", () => {
    assert.deepEqual(headlinesOf(OTHER, "01 FD 1B 01  01 FD 1A 01"), ["digital_input"]);
    assert.deepEqual(headlinesOf(OTHER, "01 FD 1B 01  01 67 01"), ["external_temperature"]);
  });

  it("gives an allocator's units, a sensor's readings and an adapter's counters", () => {
    assert.deepEqual(headlinesOf(ALLOCATOR, "01 67 01  01 6E 01"), ["hca_units"]);
    assert.deepEqual(headlinesOf(OTHER, "01 FB 1B 01  01 67 01"), ["external_temperature", "relative_humidity"]);
    const counters = "04 FD 3A 01 00 00 00  84 40 FD 3A 01 00 00 00  02 FD 3A 01 00";
    assert.deepEqual(headlinesOf(OTHER, counters), ["dimensionless", "dimensionless_subunit_1"]);
  });

  it("never takes a historic, extreme, error-state, unknown or derived record", () => {
    const records = ["41 13", "11 13", "21 13", "31 13", "01 6F", "01 93 44", "01 93 7F", "01 93 7E", "01 93 28"];
    for (const medium of [WATER, OTHER]) assert.deepEqual(headlinesOf(medium, `${records.join(" 01 ")} 01`), []);
  });

  it("takes a heat meter's totals during an error, with that mark, only where it has no others", () => {
    assert.deepEqual(headlinesOf(HEAT, "31 06 01  31 13 01  31 2B 01  01 5B 01"), [
      "energy_error",
      "volume_error",
      "flow_temperature",
    ]);
    assert.deepEqual(headlinesOf(HEAT, "31 06 01  01 13 01  31 13 01"), ["energy_error", "volume"]);
    assert.deepEqual(headlinesOf(HEAT, "31 06 01  01 86 3B 01"), ["energy_forward"]);
  });

  it("keeps a headline whose value is invalid for now", () => {
    assert.deepEqual(headlinesOf(WATER, "0A 13 EE EE"), ["volume"]);
  });
});

describeWithCorpus("headline values of real meters", () => {
  it("are few, present and known, and every meter with a present total has one", () => {
    for (const { name, frame } of [...publicTelegrams(), ...fieldTelegrams()]) {
      const reading = new Reading(frame);
      const records = [...reading.records()];
      const headlines = reading.headlines();
      assert.deepEqual(new Set(headlines), new Set(records.filter(({ headline }) => headline)), name);
      assert.ok(headlines.length <= 8, name);
      for (const { key } of headlines) {
        assert.doesNotMatch(key, /storage|maximum|minimum|error|unknown|code|vife/, name);
      }
      const hasTotal = records.some(({ key }) => /^(energy|volume)(_tariff_\d)?$/.test(key));
      assert.ok(!hasTotal || headlines[0].counter, name);
    }
  });
});

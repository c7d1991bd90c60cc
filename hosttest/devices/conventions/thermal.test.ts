import assert from "node:assert/strict";
import { errorFlags } from "../../../modules/mbus/index.js";
import { maker } from "./maker.js";

describe("Kamstrup's convention", () => {
  const meter = maker("KAM", "35", "0D");

  it("calls the backward energy cooling, and no longer backward", () => {
    const records = "01 86 3C 02  01 06 01  41 86 3C 03";
    assert.deepEqual(meter.headlines(records), ["Energy, heating: 1 kWh", "Energy, cooling: 2 kWh"]);
    const { key, qualifiers, name } = meter.records(records)[2];
    assert.deepEqual([key, qualifiers, name], ["energy_backward_storage_1", ["cooling"], "Energy, cooling, due date"]);
  });

  it("leaves a water meter's backward volume and an electricity meter's export alone", () => {
    assert.deepEqual(maker("KAM", "35", "16").lines("01 96 3C 02"), ["Volume, backward: 2 m³"]);
    assert.deepEqual(maker("KAM", "01", "02").lines("01 86 3C 02"), ["Energy, backward: 2 kWh"]);
  });

  it("names the info code's bits, and numbers those that it does not know", () => {
    // 2 + 256 + 1024 + 32768
    const reading = meter.read("02 FF 22 02 85  42 FF 22 01 00");
    assert.deepEqual(errorFlags(reading), ["battery_low", "air_in_flow_sensor", "bit_10", "input_b_alarm"]);
    assert.deepEqual(meter.records("02 FF 22 00 00")[0].flags, []);
  });

  it("numbers the error flags of any other meter", () => {
    assert.deepEqual(errorFlags(maker("ABC", "01", "04").read("01 FD 17 05")), ["bit_0", "bit_2"]);
  });
});

describe("the conventions of other meters for heat and cooling", () => {
  const BOTH = ["Energy, heating: 1 kWh", "Energy, cooling: 3 kWh", "Volume, heating: 2 m³"];

  it("find an Apator's cooling in subunit 1", () => {
    const records = "01 06 01  01 16 02  81 40 06 03  81 40 16 04";
    assert.deepEqual(maker("APA", "42", "0D").headlines(records), BOTH);
    assert.equal(maker("APA", "42", "0D").lines(records)[3], "Volume, cooling: 4 m³");
    assert.equal(maker("APA", "42", "04").lines(records)[2], "Energy, subunit 1: 3 kWh");
  });

  it("find a Hydrocal M4's in tariff 1", () => {
    assert.deepEqual(maker("BMT", "1A", "0D").headlines("01 06 01  01 16 02  81 10 06 03  81 10 16 04"), BOTH);
  });

  it("find a Hydrocal M3's in the second pair, whatever its scale", () => {
    const meter = maker("BMT", "0B", "0D");
    const records = "01 06 01  01 5B 14  01 16 02  01 05 1E  01 16 04  01 16 05";
    assert.deepEqual(meter.headlines(records).slice(0, 3), BOTH);
    assert.equal(meter.read(records).headlines()[1].key, "energy__2");
    assert.deepEqual(meter.lines(records).slice(4), ["Volume, cooling: 4 m³", "Volume: 5 m³"]);
  });
});

describe("Zenner's convention", () => {
  const meter = maker("ZRI", "99", "07");
  const UNFILLED = "44 13 FF FF FF FF  42 6C FF FF";

  it("has no value in a storage whose volume and date are all ones", () => {
    const [{ value, problem, raw }] = meter.records(UNFILLED);
    assert.deepEqual([value, problem, raw], [null, "no_data", "FFFFFFFF"]);
  });

  it("keeps minus one litre where it has a date, is the present value or is another maker's", () => {
    assert.equal(`${meter.records("44 13 FF FF FF FF  42 6C 1F 3C")[0].value}`, "-0.001");
    assert.equal(`${meter.records("04 13 FF FF FF FF  02 6C FF FF")[0].value}`, "-0.001");
    assert.equal(`${maker("ABC", "99", "07").records(UNFILLED)[0].value}`, "-0.001");
  });

  it("corrects the century, also in a compact profile's base time, and for no other maker", () => {
    const records = "44 6D 1E 4C 41 33  4D 93 13 03 31 FE 07";
    const [time, profile] = meter.records(records);
    assert.deepEqual([time.value, [...profile.series][0].date], ["2026-03-01T12:30", "2026-02-01T12:30"]);
    assert.equal(maker("ABC", "99", "07").records(records)[0].value, "2126-03-01T12:30");
  });
});

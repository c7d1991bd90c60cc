import assert from "node:assert/strict";
import { Reading } from "../../../modules/mbus/index.js";
import { assertEach, joined, recordOf, recordsOf, shown, telegram } from "../telegrams.js";

const keysOf = (records) => recordsOf(records).map(({ key }) => key);

describe("DIFE chains", () => {
  const placeOf = (dib) => {
    const { storage, tariff, subunit } = recordOf(`${dib} 13 01`);
    return [storage, tariff, subunit];
  };

  it("adds four bits of storage, two of tariff and one of subunit with each DIFE", () => {
    assertEach(placeOf, [
      ["41", [1, 0, 0]],
      ["C1 0F", [31, 0, 0]],
      ["81 80 01", [32, 0, 0]],
      ["81 B0 10", [0, 7, 0]],
      ["81 C0 80 40", [0, 0, 5]],
    ]);
  });

  it("holds all 41, 20 and 10 bits of ten DIFEs", () => {
    assert.deepEqual(placeOf(`C1 ${"FF".repeat(9)} 7F`), [2 ** 41 - 1, 2 ** 20 - 1, 2 ** 10 - 1]);
  });
});

describe("keys", () => {
  it("stays the same whatever the exponent, the coding or an idle DIFE", () => {
    const forms = [
      "0C 13 00 10 00 00",
      "02 16 01 00",
      "05 16 00 00 80 3F",
      "81 00 15 0A",
      "01 97 75 01",
      "0D 16 C1 01",
    ];
    for (const record of forms.map(recordOf)) assert.deepEqual([record.key, shown(record)], ["volume", "1 m³"]);
  });

  it("stays the same whatever the position", () => {
    const records = ["01 13 01", "41 13 02", "11 3B 03", "81 10 06 04", "81 40 13 05", "01 93 3C 06"];
    assert.deepEqual(keysOf(records.toReversed().join("")).reverse(), keysOf(records.join("")));
  });

  it("spells function, tariff, subunit and storage", () => {
    assert.equal(recordOf("D1 61 2B 01").key, "power_maximum_tariff_2_subunit_1_storage_3");
  });

  it("numbers records that mean the same, over all telegrams of a readout", () => {
    const reading = new Reading(joined(telegram("01 13 01 01 14 02 1F"), telegram("01 13 03 0F AA")));
    assert.deepEqual(
      [...reading.records()].map(({ key }) => key),
      ["volume", "volume__2", "manufacturer_data", "volume__3", "manufacturer_data__2"],
    );
  });

  it("tells plain-text units apart that differ only in case or signs", () => {
    const keys = keysOf("01 7C 01 61 01  01 7C 01 41 01  01 7C 02 2B 61 01  01 7C 02 23 61 01");
    assert.equal(new Set(keys.map((key) => key.split("__")[0])).size, 4);
    for (const key of keys) assert.match(key, /^custom_a[a-z0-9_]*$/);
  });

  it("picks records by key", () => {
    const reading = new Reading(telegram("01 13 01  41 13 02  01 2B 03  01 13 04"));
    const picked = reading.pick(["volume__2", "energy", "volume_storage_1"]);
    assert.deepEqual(picked.map(shown), ["0.002 m³", "0.004 m³"]);
  });

  it("gives headlines and picked records together, under the keys that all records have", () => {
    // The first volume has no data, so the second is the headline.
    const reading = new Reading(telegram("00 13  41 13 02  01 13 04  01 3B 05  01 2B 03"));
    const { headlines, picked } = reading.summary(["power", "volume__2"]);
    assert.deepEqual(
      [headlines, picked].map((records) => records.map(({ key }) => key)),
      [
        ["volume__2", "volume_flow"],
        ["volume__2", "power"],
      ],
    );
    assert.deepEqual(reading.headlines(), headlines);
  });

  it("numbers a key that recurs after many others", () => {
    const others = Array.from({ length: 64 }, (_, vif) => `00 ${vif.toString(16).padStart(2, "0")}`);
    const keys = keysOf(`00 6C  ${others.join(" ")}  00 6C`);
    assert.deepEqual([keys[0], keys.at(-1), new Set(keys).size], ["date", "date__2", 66]);
  });
});

describe("names", () => {
  it("reads like a meter's manual", () => {
    assertEach(
      (record) => recordOf(record).name,
      [
        ["C1 20 06 01", "Energy, tariff 2, due date"],
        ["91 02 3B 01", "Volume flow, maximum, storage 4"],
        ["31 5B 01", "Flow temperature, during error"],
        ["42 6C 1D 32", "Due date"],
        ["42 EC 7E 1D 32", "Next due date"],
        ["C2 01 EC 7E 1D 32", "Next due date, storage 3"],
        ["52 6C 1D 32", "Date of maximum, due date"],
        ["32 6C 1D 32", "Date of error"],
        ["92 10 AD 6F 1D 32", "Time of maximum power, last end, tariff 1"],
        ["02 BB 4A 1D 32", "Time of volume flow, above limit, first begin"],
        ["02 ED 6B 1D 32", "Date and time, first end"],
        ["01 6F 01", "Unknown value, VIF 6F"],
        ["01 FD C9 FC 01 01", "Voltage, L1"],
        ["01 BB 58 01", "Duration of volume flow, above limit, first"],
      ],
    );
  });
});

import assert from "node:assert/strict";
import { validateField } from "../../modules/base/fields.js";
import { describe as decode } from "../../modules/devices/describe.js";
import { OVERRIDES_FIELD } from "../../modules/devices/overrides.js";
import { json, readingJson, storedValues } from "../../modules/mbus/index.js";
import { answer, telegram } from "../mbus/telegrams.js";

const read = (readout, ...overrides) =>
  decode(readout, { overrides: validateField("overrides", OVERRIDES_FIELD, overrides) });
const GAS = { key: "manufacturer_specific_code_11", name: "Gas", factor: 0.01, unit: "m³", counter: true };

describe("a user's override", () => {
  it("names and scales a record exactly, keeps its key, and shows what was sent", () => {
    const reading = read(telegram("02 FF 11 39 30"), GAS);
    const [record] = JSON.parse(`{${[...readingJson(reading, "all")].join("")}}`).records;
    assert.deepEqual(
      [record.key, record.name, record.value, record.unit, record.counter, record.original],
      [GAS.key, "Gas", 123.45, "m³", true, { name: "Manufacturer-specific value, code 11", value: 12345, unit: null }],
    );
  });

  it("makes a headline of a counter, once, and also without a header", () => {
    const keysOf = (reading) => reading.headlines().map(({ key }) => key);
    const both = read(telegram("01 FF 11 01  01 13 02"), GAS, { key: "volume", counter: true });
    assert.deepEqual(keysOf(both), ["volume", GAS.key]);
    assert.deepEqual(keysOf(read(answer("78 01 FF 11 01"), GAS)), [GAS.key]);
  });

  it("leaves what it does not name, and scales the rollover", () => {
    const [{ name, value, unit, counter, rollover }] = read(telegram("09 16 12"), {
      key: "volume",
      factor: 40,
    }).records();
    assert.deepEqual([name, `${value}`, unit, counter, `${rollover}`], ["Volume", "480", "m³", true, "4000"]);
  });

  it("scales the record's stored values and its compact profile too", () => {
    const reading = read(telegram("01 16 09  42 6C 01 31  41 16 05  4D 96 1F 03 71 FE 02"), {
      key: "volume",
      factor: 3,
    });
    assert.deepEqual(
      [...storedValues(reading)].map(({ value }) => `${value}`),
      ["15", "21"],
    );
  });

  it("makes no number of a text or of a missing value, and ignores a key that is not sent", () => {
    const overrides = ["customer", "volume", "energy"].map((key) => ({ key, factor: 2, counter: true }));
    const reading = read(telegram("0D FD 11 01 41  01 13 80"), ...overrides);
    assert.equal(
      json([...reading.records()].map(({ value, counter }) => [value, counter])),
      '[["A",false],[null,true]]',
    );
    assert.equal(reading.headlines().length, 1);
  });

  it("is refused with a factor of 0", () => {
    assert.throws(() => read(telegram(""), { key: "volume", factor: 0 }), /"factor" must be a number from/);
  });
});

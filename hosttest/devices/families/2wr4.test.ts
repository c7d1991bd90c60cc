import assert from "node:assert/strict";
import { answer, hexOf } from "../../mbus/telegrams.js";
import { decoded } from "../command-fixture.js";

const COUNTERS = "0C 06 78 56 34 12 0C 14 78 56 34 12";
const FAST = `09 74 02 09 70 02 ${COUNTERS} 0B 2D 56 34 12 0B 3B 56 34 12 0A 5B 23 01 0A 5F 23 01`;
const FULL = `${FAST} 0A 62 34 12 4C 14 78 56 34 12 4C 06 78 56 34 12 0C 78 78 56 34 12 89 10 71 15
  9B 10 2D 56 34 12 DB 10 2D 56 34 12 9B 10 3B 56 34 12 9A 10 5B 23 01 9A 10 5F 23 01
  0C 23 10 00 00 00 3C 23 03 00 00 00 7C 23 02 00 00 00 42 6C 01 01 0F 03 01 00 00`;
const variable = (records, status = "00") =>
  decoded(hexOf(answer(`72 78 56 34 12 25 4D 01 04 01 ${status} 00 00 ${records}`)));
const fixed = (counters) => decoded(hexOf(answer(`73 78 56 34 12 01 00 ${counters}`)));

describe("reading a 2WR4", () => {
  it("reads the full telegram", () => {
    const { model, records, details } = variable(`${FULL} 01`);
    assert.equal(model, "Siemens 2WR4");
    assert.deepEqual(
      records.slice(0, -1).map(({ value }) => value),
      [
        2,
        2,
        12345678,
        123456.78,
        12345600,
        123.456,
        123,
        123,
        123.4,
        123456.78,
        12345678,
        12345678,
        900,
        12345600,
        12345600,
        123.456,
        123,
        123,
        10 * 86400,
        3 * 86400,
        2 * 86400,
        "--01-01",
      ],
    );
    assert.deepEqual(
      [10, 14, 19, 20].map((index) => records[index].name),
      [
        "Energy, previous year",
        "Power, maximum, tariff 1, previous year",
        "Time in fault",
        "Time in fault, previous year",
      ],
    );
    assert.deepEqual(details, { telegram: "full", firmware: "1.03", f0Warning: true, mounting: "return" });
  });

  it("reads a period of 07 for the maxima as 7.5 minutes", () => {
    assert.deepEqual(
      ["07", "30"].map((minutes) => variable(`89 10 71 ${minutes}`).records[0].value),
      [450, 1800],
    );
  });

  it("reads each unit of the fixed structure", () => {
    const units = ["04 6A", "06 6B", "0E 6A", "0F 6A", "10 6A"];
    assert.deepEqual(
      units.map((pair) =>
        fixed(`${pair} 78 56 34 12 78 56 34 12`)
          .records.map(({ value, unit }) => `${value} ${unit}`)
          .join(", "),
      ),
      [
        "1234567.8 kWh, 123456.78 m³",
        "123456780 kWh, 1234567.8 m³",
        "12345678 MJ, 123456.78 m³",
        "123456780 MJ, 123456.78 m³",
        "1234567800 MJ, 123456.78 m³",
      ],
    );
  });

  it("reads the mounting side", () => {
    assert.deepEqual(variable(`${FULL} 80`).details, {
      telegram: "full",
      firmware: "1.03",
      f0Warning: false,
      mounting: "flow",
    });
  });

  it("takes each sign from its status bit, and leaves the maxima alone", () => {
    const signs = (status) =>
      [4, 5, 8, 13, 15].map((index) => Math.sign(variable(`${FULL} 00`, status).records[index].value));
    assert.deepEqual(["20", "40", "80"].map(signs), [
      [-1, 1, 1, 1, 1],
      [1, -1, 1, 1, 1],
      [1, 1, -1, 1, 1],
    ]);
  });

  it("reads the fast telegram", () => {
    const { details, values, flags } = variable(FAST, "60");
    assert.deepEqual([details.telegram, values.power, flags], ["fast", -12345600, ["negative_power", "negative_flow"]]);
  });

  it("keeps the counters of the short fault telegram", () => {
    const { details, values, error } = variable(COUNTERS, "10");
    assert.deepEqual([details.telegram, values, error], ["fault", { energy: 12345678, volume: 123456.78 }, undefined]);
  });

  it("gives a bare header no values, and calls it a fault if the status does", () => {
    const [fault, empty] = [variable("", "10"), variable("")];
    assert.deepEqual([fault.records, fault.error.code], [[], "module-fault"]);
    assert.deepEqual([empty.records, empty.error, empty.details.telegram], [[], undefined, "empty"]);
  });

  it("reads the fixed structure, without naming a model that it does not prove", () => {
    const { model, values, details } = fixed("05 6A 78 56 34 12 78 56 34 12");
    assert.deepEqual([model, values, details.telegram], [null, { energy: 12345678, volume: 123456.78 }, "fixed"]);
  });

  it("does not read the fixed fault telegram as zero", () => {
    const { records, error } = fixed("3F 7F 00 00 00 00 00 00 00 00");
    assert.deepEqual([records.map(({ value }) => value), error.code], [[null, null], "module-fault"]);
  });
});

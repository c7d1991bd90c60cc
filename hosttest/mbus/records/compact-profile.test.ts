import assert from "node:assert/strict";
import { json, Reading, readingJson, storedValues } from "../../../modules/mbus/index.js";
import { date, dateTime } from "../../../simulator/coding.js";
import { hexOf, recordsOf, telegram } from "../telegrams.js";

const day = (iso) => `42 6C ${hexOf(date(Date.parse(iso)))}`;
/** 100 litres on 1 March 2024. */
const BASE = `${day("2024-03-01")}  41 13 64`;
const profile = (vifes, data) => `4D 93 ${vifes} ${hexOf([data.split(" ").length])} ${data}`;

const seriesOf = (records) => recordsOf(records).find(({ quantity }) => quantity === "compact_profile").series;
const valuesOf = (records) => [...seriesOf(records)].map(({ value }) => value?.toNumber() ?? null);
const datesOf = (base, vife, head) => [...seriesOf(`${base} ${profile(vife, `${head} 01 02 03`)}`)].map((p) => p.date);

describe("a compact profile", () => {
  it("adds or takes off its elements as the increment mode says", () => {
    for (const vife of ["1E", "1F"]) {
      assert.deepEqual(valuesOf(`${BASE} ${profile(vife, "31 FE 05 07")}`), [0.005, 0.007]);
      assert.deepEqual(valuesOf(`${BASE} ${profile(vife, "71 FE 05 C8")}`), [0.105, 0.305]);
      assert.deepEqual(valuesOf(`${BASE} ${profile(vife, "B1 FE 05 07")}`), [0.095, 0.088]);
      assert.deepEqual(valuesOf(`${BASE} ${profile(vife, "F1 FE 05 FF")}`), [0.105, 0.104]);
    }
  });

  it("undoes the same differences where it runs back in time", () => {
    assert.deepEqual(valuesOf(`${BASE} ${profile("13", "71 FE 05 07")}`), [0.095, 0.088]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("13", "B1 FE 05 07")}`), [0.105, 0.112]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("13", "F1 FE 05 FE")}`), [0.095, 0.097]);
  });

  it("reads BCD, floats and a factor, and a base of another scale that comes after it", () => {
    assert.deepEqual(valuesOf(`${profile("1F", "7A FE 34 12")} ${day("2024-03-01")} 41 16 02`), [3.234]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("1F", "35 FE 00 00 C0 3F")}`), [0.0015]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("9F 7D", "31 FE 05")}`), [5]);
  });

  it("takes the base value of its own register", () => {
    assert.deepEqual(valuesOf(`${BASE} 41 93 3C 0A ${profile("BC 1F", "71 FE 05")}`), [0.015]);
  });

  it("has no value for an invalid element, nor after an invalid difference", () => {
    assert.deepEqual(valuesOf(`${BASE} ${profile("1F", "31 FE 80 FF 07")}`), [null, null, 0.007]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("1F", "71 FE 01 FF 07")}`), [0.101, null, null]);
    assert.deepEqual(valuesOf(`${BASE} ${profile("1F", "F1 FE 01 80 07")}`), [0.101, null, null]);
    assert.deepEqual(valuesOf(`${day("2024-03-01")} 41 13 80 ${profile("1F", "71 FE 01")}`), [null]);
  });

  it("dates its elements by months, and keeps a month's end", () => {
    assert.deepEqual(datesOf(day("2023-11-01"), "1F", "31 FE"), ["2023-12-01", "2024-01-01", "2024-02-01"]);
    assert.deepEqual(datesOf(day("2024-04-30"), "13", "31 FE"), ["2024-03-31", "2024-02-29", "2024-01-31"]);
    assert.deepEqual(datesOf(day("2023-12-30"), "1F", "31 FE"), ["2024-01-30", "2024-02-29", "2024-03-30"]);
    assert.deepEqual(datesOf(day("2023-12-31"), "1F", "21 FE"), ["2024-03-31", "2024-06-30", "2024-09-30"]);
    assert.deepEqual(datesOf(day("2024-01-01"), "13", "11 FE"), ["2023-07-01", "2023-01-01", "2022-07-01"]);
  });

  it("dates them by half months", () => {
    assert.deepEqual(datesOf(day("2024-01-01"), "1F", "31 FD"), ["2024-01-16", "2024-02-01", "2024-02-16"]);
    assert.deepEqual(datesOf(day("2024-03-15"), "13", "31 FD"), ["2024-02-29", "2024-02-15", "2024-01-31"]);
  });

  it("dates them by days, hours, minutes and seconds", () => {
    const base = `44 6D ${hexOf(dateTime(Date.UTC(2024, 1, 28, 23, 30)))}`;
    assert.equal(datesOf(day("2024-02-27"), "1F", "31 02")[1], "2024-03-02");
    assert.equal(datesOf(day("2024-02-27"), "13", "21 06")[0], "2024-02-26T18:00");
    assert.equal(datesOf(base, "1F", "11 0F")[2], "2024-02-29T00:15");
    assert.equal(datesOf(base, "1F", "01 14")[1], "2024-02-28T23:30:40");
  });

  it("has no dates without a spacing in time, or without a base time with a year", () => {
    const undated = [
      [BASE, "31 00"],
      [BASE, "31 FB"],
      ["", "31 FE"],
      ["42 6C E1 F1", "31 FE"],
    ];
    for (const [base, head] of undated) assert.deepEqual(datesOf(base, "1F", head), [null, null, null]);
  });

  it("stays bytes where its elements do not fit, or its differences have no base", () => {
    for (const data of ["32 FE 01 02 03", "30 FE", "3D FE 01", "31"]) {
      assert.equal(seriesOf(`${BASE} ${profile("1F", data)}`), undefined, data);
    }
    assert.equal(seriesOf(`${day("2024-03-01")} ${profile("1F", "71 FE 01")}`), undefined);
  });

  it("is written as JSON one point at a time", () => {
    const reading = new Reading(telegram(`${BASE} ${profile("1F", "31 FE 05 80")}`));
    const pieces = [...readingJson(reading, "all")];
    assert.ok(pieces.includes(',{"date":"2024-05-01","value":null}'));
    assert.deepEqual(JSON.parse(`{${pieces.join("")}}`), JSON.parse(json(reading)));
    const { value, unit, series } = JSON.parse(JSON.stringify(reading)).records[2];
    assert.deepEqual([value, unit, series[0]], ["31FE0580", "m³", { date: "2024-04-01", value: 0.005 }]);
  });
});

describe("a reading's stored values", () => {
  const storedIn = (records) =>
    [...storedValues(new Reading(telegram(records)))].map(({ key, date, value }) => `${key} ${date} ${value}`);

  it("are its dated counters and the points of its profiles, under the present value's key", () => {
    assert.deepEqual(storedIn(`01 13 7F ${BASE} C1 10 06 02 ${profile("13", "31 FE 80 07")}`), [
      "volume 2024-03-01 0.1",
      "energy_tariff_1 2024-03-01 2",
      "volume 2024-01-01 0.007",
    ]);
  });

  it("leave out what has no date or no value, or is no counter", () => {
    assert.deepEqual(storedIn("41 13 64  42 EC 7E 21 31  52 6C 21 31"), []);
    assert.deepEqual(storedIn(`${day("2024-03-01")} 41 13 80  41 2B 01  4D AB 1F 03 31 FE 01`), []);
  });

  it("take a subunit's own date, or else the main one", () => {
    assert.deepEqual(storedIn(`${day("2024-03-01")} C2 40 6C 21 31  C1 40 16 01  C1 80 40 16 02`), [
      "volume_subunit_1 2025-01-01 1",
      "volume_subunit_2 2024-03-01 2",
    ]);
  });
});

import assert from "node:assert/strict";
import { Decimal } from "../../modules/base/decimal.js";
import { consumptionInformation } from "../../modules/billing/consumption-information.js";
import { flatSums, mainMeterBalances } from "../../modules/billing/sums.js";

function meter(number, more = {}) {
  return { number, building: "A", flat: "1", mainMeter: null, ...more };
}

/** `amount` is as in "1.5 m³". */
function row(number, medium, amount, more = {}) {
  const [total, unit] = amount.split(" ");
  const quantity = unit === "m³" ? "volume" : "energy";
  const counter = { key: quantity, quantity, unit, total: Decimal.parse(total) };
  return { meter: number, id: `id${number}`, medium, ...counter, basis: "read", notes: [], ...more };
}

function emptyRow(number, medium) {
  return row(number, medium, "0", { key: null, quantity: null, unit: null, total: null, basis: "partial" });
}

const shown = ({ medium, total, unit, basis }) => `${medium} ${total} ${unit} ${basis}`;
const sumsOf = (meters, rows) => flatSums(meters, rows).flatMap(({ sums }) => sums.map(shown));

describe("a flat's sums", () => {
  it("add its meters by medium, exactly, with the weakest basis", () => {
    const rows = [
      row(1, "water", "0.1 m³"),
      row(2, "cold_water", "0.2 m³", { basis: "estimated" }),
      row(3, "warm_water", "5 m³", { basis: "stored" }),
    ];
    assert.deepEqual(sumsOf([meter(1), meter(2), meter(3)], rows), [
      "water 0.3 m³ estimated",
      "warm_water 5 m³ stored",
    ]);
  });

  it("keep flats of one name in two buildings apart, and leave out meters without a flat", () => {
    const meters = [meter(1), meter(2, { building: "B" }), meter(3, { flat: "" })];
    const rows = [1, 2, 3].map((number) => row(number, "water", `${number} m³`));
    assert.deepEqual(sumsOf(meters, rows), ["water 1 m³ read", "water 2 m³ read"]);
  });

  it("include both parts of an exchange, and name the MJ that were converted", () => {
    const [{ sums }] = flatSums([meter(1)], [row(1, "heat", "100 kWh"), row(1, "heat", "100 MJ", { id: "new" })]);
    assert.deepEqual([sums.map(shown), String(sums[0].megajoules)], [["heat 127.778 kWh read"], "100"]);
  });

  it("stay in MJ where no meter counts kWh", () => {
    assert.deepEqual(sumsOf([meter(1)], [row(1, "heat", "100 MJ")]), ["heat 100 MJ read"]);
  });

  it("have a gap where a meter has no readings, or its counter fell", () => {
    const meters = [meter(1), meter(2)];
    assert.deepEqual(sumsOf(meters, [row(1, "water", "2 m³"), emptyRow(2, "water")]), ["water 2 m³ partial"]);
    assert.deepEqual(sumsOf([meter(1)], [row(1, "water", "2 m³", { notes: ["reset"] })]), ["water 2 m³ partial"]);
  });

  it("count cooling apart, and not a heat meter's volume", () => {
    const records = [{ key: "energy_backward", qualifiers: ["cooling"] }];
    const rows = [
      row(1, "heat_cooling", "9 m³"),
      row(1, "heat_cooling", "30 kWh"),
      row(1, "heat_cooling", "8 kWh", { key: "energy_backward" }),
    ];
    for (const known of [records, []]) {
      assert.deepEqual(sumsOf([meter(1, { records: known })], rows), ["heat 30 kWh read", "cooling 8 kWh read"]);
    }
  });

  it("leave out export, and count tariffs only where there is no total", () => {
    const meters = [meter(1, { records: [{ key: "energy_subunit_1", qualifiers: ["backward"] }] })];
    const rows = [
      row(1, "electricity", "50 kWh", { key: "energy_subunit_1" }),
      row(1, "electricity", "3 kWh", { key: "energy_tariff_1" }),
      row(1, "electricity", "4 kWh", { key: "energy_tariff_2" }),
    ];
    assert.deepEqual(sumsOf(meters, rows), ["electricity 7 kWh read"]);
    assert.deepEqual(sumsOf(meters, [...rows, row(1, "electricity", "7.1 kWh")]), ["electricity 7.1 kWh read"]);
  });

  it("count each input of a pulse counter under its own medium", () => {
    const records = ["water", "water", "gas"].map((medium, index) => ({
      key: `input_${index}`,
      medium,
      qualifiers: [`channel_${index + 1}`],
    }));
    const rows = records.map(({ key }, index) => row(1, "unknown", `${index + 1} m³`, { key }));
    assert.deepEqual(sumsOf([meter(1, { records })], rows), ["water 3 m³ read", "gas 3 m³ read"]);
  });
});

describe("a main meter's balance", () => {
  const meters = [meter(1, { mainMeter: 1 }), meter(2, { mainMeter: 1 }), meter(3, { mainMeter: 1 })];
  const balance = (...rows) =>
    mainMeterBalances(meters, rows).flatMap(({ main, below, difference }) => [main, below, difference].map(shown));

  it("subtracts the cold and the warm water below it, and never the meter itself", () => {
    assert.deepEqual(
      balance(row(1, "water", "10 m³"), row(2, "water", "6.1 m³"), row(3, "warm_water", "3.2 m³", { basis: "stored" })),
      ["water 10 m³ read", "water 9.3 m³ stored", "water 0.7 m³ stored"],
    );
  });

  it("compares MJ with kWh in kWh", () => {
    assert.deepEqual(balance(row(1, "heat", "360 MJ"), row(2, "heat", "60 kWh"), row(3, "heat", "45 kWh")), [
      "heat 100 kWh read",
      "heat 105 kWh read",
      "heat -5 kWh read",
    ]);
  });

  it("gives no difference if a meter below is silent, unknown or counts something else", () => {
    for (const third of [emptyRow(3, "water"), emptyRow(3, null), row(3, "gas", "1 m³")]) {
      assert.deepEqual(balance(row(1, "water", "10 m³"), row(2, "water", "6 m³"), third).slice(1), [
        "water 6 m³ partial",
        "water null null partial",
      ]);
    }
  });
});

describe("the monthly consumption information", () => {
  const only = (month) => ({ month, monthBefore: [], yearBefore: [] });

  it("converts hot water by § 9 (2) Heizkostenverordnung", () => {
    const months = only([row(1, "warm_water", "47.2 m³")]);
    const kwhAt = (temperature) =>
      String(consumptionInformation([meter(1)], months, temperature)[0].comparisons[0].month.kwh);
    assert.deepEqual([kwhAt(60), kwhAt(55)], ["5900", "5310"]);
  });

  it("sets the month beside the one before and the one a year ago", () => {
    const months = {
      month: [row(1, "heat", "720 MJ")],
      monthBefore: [row(1, "heat", "150 kWh")],
      yearBefore: [emptyRow(1, "heat")],
    };
    const [{ use, month, monthBefore, yearBefore }, ...others] = consumptionInformation([meter(1)], months)[0]
      .comparisons;
    assert.deepEqual(
      [use, `${month.kwh}`, `${month.megajoules}`, `${monthBefore.kwh}`, yearBefore.kwh, others],
      ["heating", "200", "720", "150", null, []],
    );
  });

  it("averages the flats of the same building that have no gap", () => {
    const meters = [meter(1), meter(2, { flat: "2" }), meter(3, { flat: "3" }), meter(4, { building: "B" })];
    const rows = [
      row(1, "heat", "100 kWh"),
      row(2, "heat", "201 kWh", { basis: "estimated" }),
      row(3, "heat", "5 kWh", { basis: "partial" }),
      row(4, "heat", "900 kWh"),
    ];
    const { kwh, basis, flats } = consumptionInformation(meters, only(rows))[0].comparisons[0].average;
    assert.deepEqual([String(kwh), basis, flats], ["150.5", "estimated", 2]);
  });

  it("gives no kWh for heat cost allocators, and no page for a flat with only cold water", () => {
    const rows = [row(1, "heat_cost_allocator", "80", { quantity: "hca_units", unit: null }), row(2, "water", "1 m³")];
    const flats = consumptionInformation([meter(1), meter(2, { flat: "2" })], only(rows));
    assert.deepEqual(
      flats.map(({ hasAllocators, comparisons }) => [hasAllocators, comparisons[0].month.kwh]),
      [[true, null]],
    );
  });
});

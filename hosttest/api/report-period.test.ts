import assert from "node:assert/strict";
import { Decimal } from "../../modules/base/decimal.js";
import { DAY, HOUR } from "../../modules/base/time.js";
import { volume } from "../logger/history/logbook.js";
import { Site } from "./site.js";

describe("a report's total", () => {
  let site;
  let source;
  beforeEach(() => {
    site = new Site();
    source = site.install(1);
  });
  const log = (readings, more = {}) => {
    for (const time in readings) site.log(source, time, volume(readings[time], more));
  };
  const rows = async (query) => (await site.json(`/api/report?${query}`)).rows;
  const totals = async (query) =>
    (await rows(query)).map(({ total, basis, startBasis, endBasis }) => [total, basis, startBasis, endBasis]);
  const store = (time, value) => {
    const latest = site.samples("readings", source).at(-1);
    site.history.stored.append({ ...latest, values: [Decimal.parse(String(value))] }, site.utc(time));
  };

  it("covers any two dates, with the readings at both", async () => {
    site.logUntil(source, "2026-04-02", 12 * HOUR);
    const { rows, ...period } = await site.json("/api/report?from=2026-01-10&to=2026-02-20");
    assert.deepEqual(period, { month: null, from: "2026-01-10", to: "2026-02-20" });
    const [{ start, end, consumption, complete, total, basis }] = rows;
    assert.deepEqual([start, end, consumption, complete, total, basis], [18, 100, 82, true, 82, "read"]);
    const { headers } = await site.request("/api/report.csv?from=2026-01-10&to=2026-02-20");
    assert.match(JSON.stringify(headers), /report-2026-01-10-to-2026-02-20\.csv/);
  });

  describe("over a silence from 27 January to 6 February", () => {
    beforeEach(() => log({ "2026-01-01": 0, "2026-01-27": 260, "2026-02-06": 370, "2026-03-01": 600 }));

    it("is estimated by time, while `consumption` leaves the silence out", async () => {
      assert.deepEqual(await totals("month=2026-01"), [[315, "estimated", "read", "estimated"]]);
      assert.deepEqual(await totals("month=2026-02"), [[285, "estimated", "estimated", "read"]]);
      const [{ end, consumption, endValue, complete }] = await rows("month=2026-01");
      assert.deepEqual([end, consumption, endValue, complete], [260, 260, 315, false]);
    });

    it("takes the meter's own value, for the estimates beside it too", async () => {
      store("2026-02-01", 270);
      assert.deepEqual(await totals("month=2026-01"), [[270, "stored", "read", "stored"]]);
      assert.deepEqual(await totals("month=2026-02"), [[330, "stored", "stored", "read"]]);
      assert.deepEqual(await totals("from=2026-01-31&to=2026-02-02"), [[22, "estimated", "estimated", "estimated"]]);
    });

    it("ignores a stored value that contradicts the readings", async () => {
      store("2026-02-01", 371);
      assert.deepEqual(await totals("month=2026-01"), [[315, "estimated", "read", "estimated"]]);
    });

    it("shows no stored value as a reading", async () => {
      const exports = () => Promise.all(["all", "monthly"].map((tier) => site.text(`/api/export.csv?tier=${tier}`)));
      const before = [await exports(), site.history.status().monthly.oldest];
      store("2025-12-01", 0);
      assert.deepEqual([await exports(), site.history.status().monthly.oldest], before);
    });
  });

  it("calls a reading 3 hours late read, and one 20 hours late an estimate", async () => {
    log({ "2026-01-01T03:00": 0, "2026-01-31T03:00": 100, "2026-02-01T20:00": 141 });
    assert.deepEqual(await totals("month=2026-01"), [[121, "estimated", "read", "estimated"]]);
    assert.equal((await rows("month=2026-01"))[0].complete, true);
  });

  it("has a share for a month without any reading, through a rollover", async () => {
    log({ "2026-01-01": 9950, "2026-06-01T01:00": 101 }, { rollover: Decimal.parse("10000") });
    const [{ total, basis, startValue, endValue, end, consumption }] = await rows("month=2026-02");
    assert.deepEqual([total, basis, startValue, endValue, end, consumption], [28, "estimated", 9981, 9, null, null]);
    assert.equal((await rows("month=2026-04"))[0].total, 30);
  });

  it("is partial before the first reading, in a running period and over a rewrite", async () => {
    log({ "2026-01-10": 5, "2026-01-20": 15 });
    site.history.markRewritten(source);
    log({ "2026-02-10": 500, "2026-03-01": 520, "2026-03-31T23:00": 550 });
    assert.deepEqual(await totals("month=2025-12"), [[null, "partial", "partial", "partial"]]);
    assert.deepEqual(await totals("month=2026-01"), [[10, "partial", "partial", "partial"]]);
    assert.deepEqual(await totals("month=2026-02"), [[20, "partial", "partial", "read"]]);
    assert.deepEqual(await totals("month=2026-03"), [[30, "partial", "read", "partial"]]);
  });

  for (const [firstReading, basis] of [
    ["2026-01-11", "read"],
    ["2026-01-15", "partial"],
  ]) {
    it(`is ${basis} for both meters of an exchange between 10 January and ${firstReading}`, async () => {
      log({ "2026-01-01": 100, "2026-01-10": 110 });
      source = site.install(1, { id: "00000002" });
      log({ [firstReading]: 7, "2026-02-01": 27 });
      store("2026-01-01", 2);
      assert.deepEqual(
        (await rows("month=2026-01")).map((row) => [row.exchange, row.total, row.basis]),
        [
          ["removed", 10, basis],
          ["installed", 20, basis],
        ],
      );
    });
  }

  it("is not made of stored values or operating time that are logged", async () => {
    const records = (value) => [
      volume(value, { key: "on_time", quantity: "on_time", unit: "s" }),
      volume(value, { key: "volume_storage_1" }),
      volume(value, { key: "volume_storage_2", redefined: ["storage"] }),
      volume(value),
    ];
    site.log(source, "2026-01-01", ...records(1));
    site.log(source, "2026-02-01", ...records(9));
    const keys = (items) => items.map(({ key }) => key);
    assert.deepEqual(keys(await rows("month=2026-01")), ["volume_storage_2", "volume"]);
    const series = await site.json("/api/meters/1/series?perUnit=true");
    assert.deepEqual(keys(series.filter(({ counter }) => counter)), ["volume_storage_2", "volume"]);
    assert.equal((await site.request("/api/meters/1/consumption?key=on_time")).status, 404);
  });

  describe("and the rest of the history", () => {
    const january = "period=month&from=2026-01&to=2026-02";
    const amountOf = async (target) => (await site.json(target)).periods[0].value;

    it("shows both units after an exchange from kWh to MJ", async () => {
      log({ "2026-01-01": 100, "2026-01-10": 110 }, { key: "energy", unit: "kWh" });
      source = site.install(1, { id: "00000002" });
      log({ "2026-01-11": 0, "2026-02-01": 72 }, { key: "energy", unit: "MJ" });
      assert.deepEqual(
        (await site.json("/api/meters/1/series?perUnit=true")).map(({ unit }) => unit),
        ["kWh", "MJ"],
      );
      assert.equal(await amountOf(`/api/meters/1/consumption?${january}&key=energy`), 72);
      assert.equal(await amountOf(`/api/meters/1/consumption?${january}&key=energy&unit=kWh`), 10);
    });

    it("has a removed meter's series and consumption by its id", async () => {
      source = site.addPhysicalMeter(0, { id: "0000ABCD" });
      log({ "2026-01-01": 100, "2026-02-01": 110 });
      assert.equal((await site.json("/api/series?id=0000abcd"))[0].key, "volume");
      assert.equal(await amountOf(`/api/consumption?id=0000ABCD&${january}`), 10);
    });

    it("exports a period with each meter's closing reading, under its own name", async () => {
      const other = site.install(2);
      for (let value = 0; value < 6; value++, site.clock.pass(DAY / 2)) {
        for (const one of [source, other]) site.history.append(one, [volume(value)]);
      }
      const target = "/api/export.csv?from=2026-01-01&to=2026-01-02";
      const values = async (more) => (await site.rows(target + more)).map((row) => row.split(",").at(-2)).join("");
      assert.deepEqual([await values(""), await values("&closing=true")], ["0011", "001122"]);
      assert.match(JSON.stringify((await site.request(target)).headers), /history-from-2026-01-01-to-2026-01-02\.csv/);
    });
  });
});

// What conventions, overrides and further requests do to the history and the outputs.
import assert from "node:assert/strict";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { HOUR, SECOND } from "../../../modules/base/time.js";
import { consumption } from "../../../modules/billing/consumption.js";
import { historyJson } from "../../../modules/logger/history/export.js";
import { PERIODS } from "../../../modules/logger/history/periods.js";
import { seriesOf } from "../../../modules/logger/history/series.js";
import { json, Reading } from "../../../modules/mbus/index.js";
import { registerMap } from "../../../modules/outputs/modbus/map.js";
import { RegisterAllocator } from "../../../modules/outputs/modbus/register-allocator.js";
import { MeterRegisters } from "../../../modules/outputs/modbus/registers.js";
import { sensorKind } from "../../../modules/outputs/mqtt/sensor.js";
import { manufacturerCode } from "../../../simulator/coding.js";
import { OutputsRig, ScriptedMeter } from "../../outputs/rig.js";
import { maker } from "./maker.js";

describe("a meter with a convention or overrides, in the logger", () => {
  let rig;
  beforeEach(() => {
    rig = new OutputsRig();
  });

  async function list(primary, manufacturer, version, records, entry = {}) {
    const header = { manufacturer: manufacturerCode(manufacturer), version, medium: 0x02 };
    const meter = new ScriptedMeter(records, { id: primary, primary, ...header });
    rig.wire.add(meter);
    rig.logger.meters.add({ address: primary, interval: 86_400, ...entry });
    await rig.pass(5 * SECOND);
    return meter;
  }

  const sourceOf = (number) => rig.logger.meters.require(number).source;
  const seriesFor = (number) => [...seriesOf(rig.logger.history, [sourceOf(number)])].filter(Boolean);

  function exported(number) {
    const selection = { tier: "readings", sources: [sourceOf(number)] };
    const rows = JSON.parse([...historyJson(rig.logger.history, rig.logger.zone, selection)].join(""));
    return rows.map(({ value, unit }) => `${value} ${unit}`);
  }

  function usedToday(number) {
    const { history, zone } = rig.logger;
    const first = PERIODS.hour.index(zone, Date.parse("2026-03-10T08:00Z"));
    const [series] = seriesFor(number);
    const query = { sources: Uint16Array.of(sourceOf(number)), series, period: PERIODS.hour, first, end: first + 1 };
    return `${[...consumption(history, zone, query)].find(Boolean).amount}`;
  }

  /** Logs a readout as a release without conventions did. */
  function logUncorrected(number, readout) {
    rig.logger.history.append(sourceOf(number), [...new Reading(readout).records()]);
  }

  it("gives what was logged as kWh the right unit, for good, and only for that meter", async () => {
    const logged = ["energy_subunit_1"];
    const meters = [await list(1, "SEC", 0x15, "", { logged }), await list(2, "ABB", 0x20, "", { logged })];
    for (const number of [1, 2]) logUncorrected(number, maker("ABC", "01", "02").readout("81 40 06 0A"));
    for (const number of [1, 2]) {
      meters[number - 1].records = "81 40 06 0F";
      await rig.read(number);
    }
    rig.restart();
    assert.deepEqual(exported(1), ["10 kvarh", "15 kvarh"]);
    assert.deepEqual(exported(2), ["10 kWh", "15 kWh"]);
    assert.deepEqual([usedToday(1), usedToday(2)], ["5", "5"]);
    const { history } = rig.logger;
    const oldest = (number) => [...history.search("readings", sourceOf(number))].find(Boolean);
    assert.deepEqual(
      [1, 2].map((number) => history.layout(history.layoutId(oldest(number)))[0].name),
      ["Reactive energy", "Energy, export"],
    );
  });

  it("does not give a raw number the unit of the scaled one", async () => {
    const records = "81 90 10 FF 80 84 3B 64";
    const meter = await list(1, "IME", 0x66, "");
    logUncorrected(1, maker("ABC", "01", "02").readout(records));
    meter.records = records;
    await rig.read(1);
    assert.deepEqual(exported(1), ["100 null", "1 kWh"]);
  });

  it("keeps the Modbus registers that a value had under its uncorrected unit", async () => {
    await list(1, "SEC", 0x15, "01 06 01  81 40 06 02  01 FF 0B 32", {
      logged: ["energy", "energy_subunit_1", "manufacturer_specific_code_0b"],
    });
    const entry = rig.logger.meters.require(1);
    const before = ["manufacturer_specific_code_0b ", "energy_subunit_1 kWh", "energy kWh"];
    new RegisterAllocator(rig.store.documents).assign(entry, before);
    const registers = new MeterRegisters(rig);
    assert.deepEqual(
      registers.allocatedValues(entry).map(({ value }) => `${value}`),
      ["50", "2", "1"],
    );
    assert.match(
      [...registerMap(rig.logger, registers, new CsvWriter("plain"))].join(""),
      /^280,.*energy_subunit_1,kvarh/m,
    );
  });

  it("stores a summary that equals the reading", async () => {
    const overrides = [{ key: "manufacturer_specific_code_55", name: "Gas", factor: 0.5, counter: true }];
    await list(1, "SEC", 0x15, "81 40 86 FF 09 02  01 06 01  01 FF 55 07", { overrides });
    const entry = rig.logger.meters.require(1);
    const stored = JSON.parse(json(rig.logger.summary(entry).headlines));
    assert.deepEqual(stored, JSON.parse(json(rig.logger.latest(entry).reading.headlines())));
    assert.deepEqual([stored[2].value, stored[2].original.value], [3.5, 7]);
  });

  it("books no consumption for a change of the factor", async () => {
    const meter = await list(1, "ABC", 1, "01 06 0A");
    rig.logger.meters.update(1, { overrides: [{ key: "energy", factor: 40 }] });
    await rig.read(1);
    meter.records = "01 06 0B";
    await rig.read(1);
    await rig.pass(HOUR);
    assert.deepEqual([exported(1), usedToday(1)], [["10 kWh", "400 kWh", "440 kWh"], "40"]);
  });

  it("sends the maker's further requests, or the user's, or none", async () => {
    await list(1, "PAD", 1, "01 06 01");
    const sentWith = async (furtherRequests) => {
      const sent = [];
      rig.wire.onRequest = (_, frame) => frame[0] === 0x68 && sent.push([...frame.subarray(6, -2)]);
      rig.logger.meters.update(1, { furtherRequests });
      await rig.read(1);
      return sent;
    };
    assert.deepEqual(await sentWith(null), [[0xb1]]);
    assert.deepEqual(await sentWith("50 01, 5002"), [
      [0x50, 1],
      [0x50, 2],
    ]);
    assert.deepEqual(await sentWith("none"), []);
    assert.throws(() => rig.logger.meters.update(1, { furtherRequests: "50,," }), { code: "invalid-field" });
  });
});

describe("Home Assistant's classes", () => {
  const kindOf = (record) => Object.values(sensorKind(record, null));

  it("follow the corrected meaning", () => {
    assert.deepEqual(maker("SEC", "15", "02").records("01 86 FF 09 01  81 40 06 01  01 FF 0A 01").map(kindOf), [
      ["kWh", "energy", "total"],
      ["kvarh", undefined, "total"],
      [undefined, "power_factor", "measurement"],
    ]);
    assert.deepEqual(kindOf(maker("NZR", "00", "02").records("81 01 2B 01")[0]), ["W", "power", "measurement"]);
  });

  it("make a total of a heat meter's energy during an error", () => {
    assert.deepEqual(kindOf(maker("ABC", "01", "04").records("31 06 01")[0]), ["kWh", "energy", "total"]);
  });

  it("leave out a class that a counter must not have", () => {
    const [power] = maker("ABC", "01", "02").records("01 2B 01");
    assert.deepEqual(kindOf({ ...power, counter: true }), ["W", undefined, "total"]);
  });
});

import assert from "node:assert/strict";
import { CONVENTIONS } from "../../../modules/devices/conventions/list.js";
import { describe as read } from "../../../modules/devices/describe.js";
import { json, Reading, readingJson, storedValues } from "../../../modules/mbus/index.js";
import { MEDIA } from "../../../modules/mbus/records/media.js";
import { SimulatedAbbB23 } from "../../../simulator/devices/abb-b23.js";
import { SimulatedMultical } from "../../../simulator/devices/multical.js";
import { Random } from "../../../simulator/random.js";
import { BusFixture } from "../../mbus/bus-fixture.js";
import { describeWithCorpus, publicTelegrams, vendorTelegrams } from "../../mbus/corpus.js";
import { hexOf } from "../../mbus/telegrams.js";
import { maker } from "./maker.js";

const identities = (reading) =>
  [...reading.records()].map(({ key, storage, tariff, subunit }) => [key, storage, tariff, subunit]);

function assertConsistent(readout) {
  const reading = read(readout);
  const records = JSON.parse(json(reading)).records;
  assert.deepEqual(identities(reading), identities(new Reading(readout)));
  assert.deepEqual(JSON.parse(`{${[...readingJson(reading, "all")].join("")}}`).records, records);
  assert.deepEqual(new Set(JSON.parse(json(reading.headlines()))), new Set(records.filter(({ headline }) => headline)));
}

describe("every convention", () => {
  const DIBS = ["01", "41", "31", "81 01", "81 02", "81 10", "81 40", "81 60", "81 80 40", "81 90 10"];
  const VIBS = [
    "06",
    "16",
    "2B",
    "86 3C",
    "86 FF 09",
    "AB FF 81 00",
    "FF 80 84 3B",
    "FF 22",
    "FF E0 00",
    "7F",
    "FD 3A",
  ];

  it("keeps keys and numbers, and gives the same headlines alone as among all records", () => {
    const random = new Random(18);
    const any = (list) => list[random.integer(0, list.length - 1)];
    for (const { manufacturer, versions = [1], media } of CONVENTIONS) {
      const meter = maker(manufacturer, hexOf([versions[0]]), hexOf([MEDIA[media[0]]]));
      for (let round = 0; round < 60; round++) {
        const records = Array.from({ length: 16 }, () => `${any(DIBS)} ${any(VIBS)} ${any(["01", "FF", "80"])}`);
        assertConsistent(meter.readout(records.join(" ")));
      }
    }
  });
});

describe("the simulated meters with a convention", () => {
  async function readFrom(Meter) {
    const site = new BusFixture();
    const meter = site.connect({ id: 0x12345678, primary: 1 }, Meter);
    const reading = read(await site.read(1));
    const values = Object.fromEntries([...reading.records()].map(({ name, value }) => [name, Number(`${value}`)]));
    return { meter, reading, values };
  }

  it("are an electricity meter with export and phases", async () => {
    const { meter, reading, values } = await readFrom(SimulatedAbbB23);
    assert.deepEqual(
      reading.headlines().map(({ name }) => name),
      ["Energy", "Energy, export", "Power", "Reactive energy"],
    );
    assert.ok(Math.abs(values["Energy, export"] - meter.counters().exported / 100) <= 0.011);
    assert.deepEqual([values["Voltage, L2"], values.Frequency], [229.8, 50.01]);
  });

  it("are a meter for heat and cooling, with both on the first of the month", async () => {
    const { meter, reading, values } = await readFrom(SimulatedMultical);
    assert.deepEqual({ heat: values["Energy, heating"], cooling: values["Energy, cooling"] }, meter.counters());
    const { key, date, value } = [...storedValues(reading)][1];
    assert.deepEqual(
      [key, date, value.toNumber()],
      ["energy_backward", "2026-03-01", meter.counters(Date.UTC(2026, 2, 1)).cooling],
    );
  });
});

describeWithCorpus("the conventions, with real telegrams", () => {
  const QUALIFIERS = { export: "backward", cooling: "cooling", heating: "heating", l1: "l1", l2: "l2", l3: "l3" };
  const QUANTITY_STARTS = ["reactive", "apparent", "power-factor", "frequency", "error-flags"];

  it("give each record its value, unit and meaning", () => {
    for (const { name, frame, expect } of vendorTelegrams()) {
      const { records } = JSON.parse(json(read(frame)));
      for (const { index, slot, date, value, unit, means, what } of expect) {
        const record = records[index];
        const message = `${name}: ${what}`;
        if (slot) assert.deepEqual(record.series[slot - 1], { date, value }, message);
        else assert.equal(record.value, value, message);
        if (unit) assert.equal(record.unit, unit.replace("m3", "m³"), message);
        for (const [meaning, qualifier] of Object.entries(QUALIFIERS)) {
          assert.equal(record.qualifiers?.includes(qualifier) ?? false, means.includes(meaning), message);
        }
        for (const start of QUANTITY_STARTS) {
          assert.equal(record.quantity.startsWith(start.replace("-", "_")), means.includes(start), message);
        }
      }
    }
  });

  it("change no key", () => {
    for (const { frame } of vendorTelegrams()) assertConsistent(frame);
    for (const { frame } of publicTelegrams()) if (!read(frame).head().details) assertConsistent(frame);
  });
});

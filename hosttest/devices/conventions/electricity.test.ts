import assert from "node:assert/strict";
import { assertEach } from "../../mbus/telegrams.js";
import { maker } from "./maker.js";

const first = (meter) => (record) => meter.lines(record)[0];

describe("Schneider's convention", () => {
  const meter = maker("SEC", "13", "02");

  it("reads direction, phase and partial counter from the code, and the component from the subunit", () => {
    assertEach(first(meter), [
      ["02 83 FF 09 DC 05", "Energy, export: 1.5 kWh"],
      ["82 40 83 FF 09 DC 05", "Reactive energy, export: 1.5 kvarh"],
      ["02 83 FF 0D DC 05", "Energy, partial: 1.5 kWh"],
      ["02 83 FF 02 DC 05", "Energy, L2: 1.5 kWh"],
      ["82 80 40 2E 02 00", "Apparent power: 2000 VA"],
      ["02 FD C9 FF 06 90 01", "Voltage, L2–L3: 400 V"],
      ["05 FF 0A 00 00 40 3F", "Power factor: 0.75"],
      ["05 FF 0B 00 00 48 42", "Frequency: 50 Hz"],
    ]);
  });

  it("leaves a record with an unknown code without a meaning", () => {
    const [record] = meter.records("02 83 FF 55 DC 05");
    assert.deepEqual([record.name, record.counter, record.headline], ["Energy, code 55", false, false]);
  });

  it("keeps the key and the header's numbers, and says which of them are redefined", () => {
    const [{ key, quantity, subunit, qualifiers, redefined, counter }] = meter.records("82 40 83 FF 09 DC 05");
    assert.deepEqual(
      { key, quantity, subunit, qualifiers, redefined, counter },
      {
        key: "energy_code_09_subunit_1",
        quantity: "reactive_energy",
        subunit: 1,
        qualifiers: ["code_09", "backward"],
        redefined: ["subunit", "code"],
        counter: true,
      },
    );
  });

  it("puts the import before the export, and makes no headline of a partial counter or a phase", () => {
    assert.deepEqual(meter.headlines("01 86 FF 0D 01  01 86 FF 01 02  01 86 FF 09 03  81 40 06 04  01 06 05"), [
      "Energy: 5 kWh",
      "Energy, export: 3 kWh",
      "Reactive energy: 4 kvarh",
    ]);
  });
});

describe("ABB's convention", () => {
  const meter = maker("ABB", "20", "02");

  it("picks the register by the subunit", () => {
    assertEach(first(meter), [
      ["89 50 84 00 50", "Energy, export, tariff 1: 0.5 kWh"],
      ["89 80 40 84 00 50", "Reactive energy: 0.5 kvarh"],
      ["89 C0 40 84 FF 83 00 50", "Reactive energy, L3, export: 0.5 kvarh"],
      ["89 80 80 40 84 00 50", "Apparent energy: 0.5 kVAh"],
      ["89 C0 80 40 84 00 50", "Apparent energy, export: 0.5 kVAh"],
      ["89 80 C0 40 84 00 50", "Energy, net: 0.5 kWh"],
      ["89 40 84 FF F2 00 50", "Energy, export, partial: 0.5 kWh"],
      ["81 80 80 40 A9 00 32", "Apparent power: 0.5 VA"],
      ["C9 40 84 00 50", "Energy, export, due date: 0.5 kWh"],
    ]);
  });

  it("scales frequency and power factor, also that of a phase", () => {
    assertEach(first(meter), [
      ["0A FF D9 00 98 49", "Frequency: 49.98 Hz"],
      ["02 FF E0 FF 82 00 0C FE", "Power factor, L2: -0.5"],
    ]);
  });

  it("takes the last code byte as the record's status", () => {
    const [record] = meter.records("02 FF E0 15 00 00");
    assert.deepEqual([record.quantity, record.value, record.problem], ["power_factor", null, "no_data"]);
  });

  it("does not take a harmonic's number for a phase", () => {
    assert.equal(meter.records("02 FF ED FF 81 FF F8 82 00 01 00")[0].quantity, "manufacturer_specific");
  });

  it("keeps four tariffs and the power among the headlines", () => {
    const dibs = ["89 00", "89 10", "89 20", "89 30", "89 80 10", "89 40", "89 50", "89 60"];
    const reading = meter.read(`${dibs.map((dib) => `${dib} 84 00 01`).join(" ")} 01 2B 01`);
    assert.deepEqual(
      reading.headlines().map(({ key }) => key),
      ["energy", "energy_subunit_1", ...[1, 2, 3, 4].map((tariff) => `energy_tariff_${tariff}`), "power"],
    );
  });

  it("does not apply to another version, medium or manufacturer", () => {
    for (const other of [maker("ABB", "02", "02"), maker("ABB", "20", "04"), maker("ABC", "20", "02")]) {
      assert.deepEqual(other.lines("89 80 40 04 50"), ["Energy, subunit 2: 0.5 kWh"]);
    }
  });
});

describe("IME's conventions", () => {
  const conto = maker("IME", "66", "02");
  const nemo = maker("IME", "1D", "02");

  it("give a Conto its billing total", () => {
    const records =
      "81 A0 10 FF 80 84 3B 01  81 90 10 FF 81 84 3B 02  81 90 10 FF 80 84 3C 03  81 90 10 FF 80 84 3B 04";
    assert.deepEqual(conto.headlines(`${records}  81 20 FF 80 84 3B 05`), [
      "Energy: 0.04 kWh",
      "Energy, export: 0.03 kWh",
      "Energy, tariff 2: 0.05 kWh",
      "Reactive energy: 0.02 kvarh",
    ]);
    assert.equal(conto.lines(records)[0], "Energy, partial: 0.01 kWh");
    assert.ok(conto.records(records).every(({ counter }) => counter));
  });

  it("leave a Conto's energy with an unknown scale as it is sent", () => {
    const [{ quantity, value, unit }] = conto.records("81 90 10 FF 80 85 3B 07");
    assert.deepEqual([quantity, `${value}`, unit], ["manufacturer_specific", "7", null]);
  });

  it("read a Nemo's subunits and tariffs", () => {
    assertEach(first(nemo), [
      ["81 50 06 07", "Energy: 7 kWh"],
      ["81 A0 40 06 07", "Reactive energy, partial: 7 kvarh"],
      ["81 60 2B 07", "Power, export: 7 W"],
      ["81 80 40 AB FF 03 07", "Reactive power, L3: 7 var"],
      ["02 FF 5A F3 01", "Frequency: 49.9 Hz"],
    ]);
  });

  it("take a Nemo's plain number for the power factor only in the first telegram, or with a phase", () => {
    const quantities = nemo.records("05 FD 3A 00 00 40 3F 1F", "05 FD BA FF 01 00 00 40 3F  05 FD 3A 00 00 40 3F");
    assert.deepEqual(
      quantities.map(({ quantity }) => quantity),
      ["power_factor", "manufacturer_data", "power_factor", "dimensionless"],
    );
  });
});

describe("the convention of Saia-Burgess and Eltako", () => {
  it("has the sum, the phases, reactive power and partial counters", () => {
    for (const meter of [maker("SBC", "16", "02"), maker("ELT", "01", "02")]) {
      const records = "89 11 04 01  89 10 04 02  01 AC FF 02 03  81 40 AC FF 00 04  01 AC FF 00 05";
      assert.deepEqual(meter.lines(records), [
        "Energy, partial, tariff 1: 0.01 kWh",
        "Energy, tariff 1: 0.02 kWh",
        "Power, L2: 30 W",
        "Reactive power: 40 var",
        "Power: 50 W",
      ]);
      assert.deepEqual(meter.headlines(records), ["Energy, tariff 1: 0.02 kWh", "Power: 50 W"]);
    }
  });
});

describe("eBZ's convention", () => {
  it("makes headlines of the phases, since there is no sum", () => {
    assert.deepEqual(maker("EBZ", "01", "02").headlines("01 AB FF 02 02  01 AB FF 01 01  01 06 09"), [
      "Energy: 9 kWh",
      "Power, L1: 1 W",
      "Power, L2: 2 W",
    ]);
  });
});

describe("NZR's convention", () => {
  const meter = maker("NZR", "00", "02");

  it("reads storages 2, 4 and 6 as phases, but not those of an energy", () => {
    assert.deepEqual(meter.lines("81 01 2B 01  81 02 FD 49 02  81 03 FD 5C 03  81 01 06 04"), [
      "Power, L1: 1 W",
      "Voltage, L2: 2 V",
      "Current, L3: 3 A",
      "Energy, storage 2: 4 kWh",
    ]);
  });

  it("gives such a headline its key, whichever way it is asked for", () => {
    const reading = meter.read("01 06 04  81 02 2B 01");
    assert.deepEqual(reading.headlines(), [...reading.records()]);
    assert.deepEqual(reading.pick(["power_storage_4"]), [reading.headlines()[1]]);
  });
});

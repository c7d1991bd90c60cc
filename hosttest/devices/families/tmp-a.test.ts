import assert from "node:assert/strict";
import { SimulatedTmpA } from "../../../simulator/devices/tmp-a.js";
import { withoutOwnAddress } from "../../mbus/bus-fixture.js";
import { answer, hexOf } from "../../mbus/telegrams.js";
import { CommandFixture, decoded, STILL } from "../command-fixture.js";

const tmpA = (records, { status = "00", version = "02", medium = "07" } = {}) =>
  decoded(hexOf(answer(`72 45 23 11 70 93 15 ${version} ${medium} 02 ${status} 00 00 ${records}`)));

const rows = ({ records }) => records.slice(0, -1).map(({ value, storage }) => [value, storage]);

/** From March 2008 back to February 2007, after the newest: the date's bytes, the litres' bytes, and what they mean. */
const MONTHS = [
  ["82 01 6C 01 14 8C 01 13 79 02 00 00", "2008-04-01", 0.279],
  ["C2 01 6C 01 13 CC 01 13 67 02 00 00", "2008-03-01", 0.267],
  ["82 02 6C 01 12 8C 02 13 54 02 00 00", "2008-02-01", 0.254],
  ["C2 02 6C 01 11 CC 02 13 41 02 00 00", "2008-01-01", 0.241],
  ["82 03 6C E1 0C 8C 03 13 28 02 00 00", "2007-12-01", 0.228],
  ["C2 03 6C E1 0B CC 03 13 15 02 00 00", "2007-11-01", 0.215],
  ["82 04 6C E1 0A 8C 04 13 02 02 00 00", "2007-10-01", 0.202],
  ["C2 04 6C E1 09 CC 04 13 89 01 00 00", "2007-09-01", 0.189],
  ["82 05 6C E1 08 8C 05 13 76 01 00 00", "2007-08-01", 0.176],
  ["C2 05 6C E1 07 CC 05 13 63 01 00 00", "2007-07-01", 0.163],
  ["82 06 6C E1 06 8C 06 13 51 01 00 00", "2007-06-01", 0.151],
  ["C2 06 6C E1 05 CC 06 13 38 01 00 00", "2007-05-01", 0.138],
  ["82 07 6C E1 04 8C 07 13 25 01 00 00", "2007-04-01", 0.125],
  ["C2 07 6C E1 03 CC 07 13 12 01 00 00", "2007-03-01", 0.112],
  ["82 08 6C E1 02 8C 08 13 99 00 00 00", "2007-02-01", 0.099],
];
const DUE_DATES = "42 6C 01 11 4C 13 41 02 00 00 42 EC 7E 21 11";
const DUE_DATE_ROWS = [
  ["2008-01-01", 1],
  [0.241, 1],
  ["2009-01-01", 1],
];

describe("reading a TMP-A", () => {
  it("gives the manual's short example readout value for value", () => {
    const reading = tmpA(`0C 13 06 03 00 00 04 6D 36 08 01 15 ${DUE_DATES} 0F 00`);
    assert.deepEqual([reading.id, reading.manufacturer, reading.model], ["70112345", "ELS", "Elster TMP-A"]);
    assert.deepEqual(rows(reading), [[0.306, 0], ["2008-05-01T08:54", 0], ...DUE_DATE_ROWS]);
    assert.deepEqual(reading.details, { generation: 2, telegram: "short", digits: 7, eepromError: false });
  });

  it("gives the manual's long example readout value for value", () => {
    const months = MONTHS.map(([hex]) => hex).join(" ");
    const reading = tmpA(`0C 13 82 02 00 00 04 6D 35 08 01 14 ${DUE_DATES} ${months} 0F 80`);
    const monthRows = MONTHS.flatMap(([, date, volume], index) => [
      [date, index + 2],
      [volume, index + 2],
    ]);
    assert.deepEqual(rows(reading), [[0.282, 0], ["2008-04-01T08:53", 0], ...DUE_DATE_ROWS, ...monthRows]);
    assert.equal(reading.details.telegram, "long");
    assert.equal(reading.records.at(-2).name, "Volume, month 15");
  });

  it("gives an erased month no value, and keeps a true month of 0", () => {
    const { values } = tmpA("82 01 6C 01 14 8C 01 13 00 00 00 00 C2 01 6C 00 00 CC 01 13 00 00 00 00 0F 80");
    assert.deepEqual([values.volume_storage_2, values.date_storage_3, values.volume_storage_3], [0, null, null]);
  });

  it("rolls over at 10,000 m³ with 7 digits and at 100,000 m³ with 8", () => {
    const rollover = (bits) => tmpA(`0C 13 67 45 23 01 0F ${bits}`).records[0].rollover;
    assert.deepEqual([rollover("00"), rollover("40")], [10_000, 100_000]);
  });

  it("reports status bit 3 as an EEPROM error", () => {
    const { flags, details } = tmpA("0F 00", { status: "08" });
    assert.deepEqual([flags, details.eepromError], [["eeprom_error"], true]);
  });

  it("claims both generations, and no other of Elster's meters", () => {
    const model = (header) => tmpA("0F 00", header).model;
    assert.deepEqual([{ version: "01" }, { version: "0A" }, { medium: "04" }].map(model), ["Elster TMP-A", null, null]);
  });
});

describe("configuring a TMP-A", () => {
  let fixture;
  let meter;
  beforeEach(async () => {
    fixture = new CommandFixture();
    meter = new SimulatedTmpA(fixture.clock, { id: 0x70112345, primary: 1, long: true, rhythm: STILL });
    await fixture.install(meter);
  });

  it("writes the manual's whole parameter telegram", async () => {
    const all = {
      address: 2,
      id: "70112345",
      medium: "cold_water",
      counter: 1234567,
      time: "2007-02-06T13:58",
      nextDueDate: "2007-01-01",
      digits: 8,
      telegram: "long",
    };
    const reading = await fixture.sends(
      1,
      "set-all",
      all,
      "68 22 22 68 53 01 51 01 7A 02 07 79 45 23 11 70 93 15 02 16 0C 13 67 45 23 01 04 6D 3A 0D E6 02 42 6C E1 01 0F C0 39 16",
    );
    const { volume, date_time, date_future_storage_1 } = reading.values;
    assert.deepEqual([volume, date_time, date_future_storage_1], [1234.567, "2007-02-06T13:58", "2007-01-01"]);
    assert.deepEqual([meter.primary, reading.medium, reading.details.digits], [2, "cold_water", 8]);
  });

  it("makes an EEPROM error the meter's fault", async () => {
    meter.eepromError = true;
    await fixture.read(1);
    assert.equal(fixture.logger.health(1).problem, "status-eeprom-error");
  });

  it("sets the address", async () => {
    await fixture.sends(1, "set-address", { address: 250 }, "68 06 06 68 53 01 51 01 7A FA 1A 16");
    assert.equal(meter.primary, 250);
  });

  describe("that answers with FD when it is selected", () => {
    beforeEach(() => {
      const hear = meter.hear.bind(meter);
      meter.hear = (request) => withoutOwnAddress(request, hear(request));
      fixture.logger.meters.update(1, { address: "70112345" });
    });

    it("proves a new address at that address", async () => {
      const { checks } = await fixture.command(1, "set-address", { address: 9 });
      assert.deepEqual(checks, [{ field: "address", wanted: 9, found: 9, ok: true }]);
      assert.equal((await fixture.command(1, "set-id", { id: "00000042" })).verified, true);
    });

    it("keeps the primary address that it is known to have", async () => {
      await fixture.read(1);
      assert.equal(fixture.entry(1).primary, 1);
      assert.equal((await fixture.busCommand("freeze-all")).meters[0].primary, 1);
    });

    it("has no primary address if it has never answered with one", async () => {
      fixture.logger.meters.remove(1);
      assert.equal(fixture.entry(await fixture.install(meter, { address: "70112345" })).primary, null);
    });
  });

  it("sets the id and keeps the medium, and the other way round", async () => {
    const first = await fixture.sends(
      1,
      "set-id",
      { id: "00123456" },
      "68 0D 0D 68 53 01 51 07 79 56 34 12 00 93 15 02 07 72 16",
    );
    assert.deepEqual([first.id, first.medium], ["00123456", "water"]);
    const second = await fixture.sends(
      1,
      "set-id",
      { medium: "warm_water" },
      "68 0D 0D 68 53 01 51 07 79 56 34 12 00 93 15 02 06 71 16",
    );
    assert.deepEqual([second.id, second.medium], ["00123456", "warm_water"]);
  });

  it("refuses a next due date that the meter's clock has reached, also in a dry run", async () => {
    await fixture.command(1, "set-clock", { time: "2030-06-15T12:00" });
    for (const nextDueDate of ["2030-01-01", "2030-06-15"]) {
      for (const dryRun of [true, false]) {
        await fixture.refuses(
          fixture.command(1, "set-due-date", { nextDueDate }, { dryRun }),
          "due-date-past",
          /2030-06-15\./,
        );
      }
    }
    assert.equal((await fixture.command(1, "set-due-date", { nextDueDate: "2030-06-16" })).verified, true);
  });

  it("asks for confirmation of a next due date before the time that is set with it", async () => {
    const parameters = { time: "2030-06-15T12:00", nextDueDate: "2030-01-01" };
    await fixture.refuses(
      fixture.command(1, "set-all", parameters, { confirm: false }),
      "confirmation-required",
      /store no due-date value/,
    );
  });

  it("sets the counter, the clock and the next due date", async () => {
    await fixture.sends(1, "set-counter", { counter: 9999999 }, "68 09 09 68 53 01 51 0C 13 99 99 99 09 98 16");
    await fixture.sends(1, "set-clock", { time: "2007-02-06T13:58" }, "68 09 09 68 53 01 51 04 6D 3A 0D E6 02 45 16");
    const { values } = await fixture.sends(
      1,
      "set-due-date",
      { nextDueDate: "2008-01-01" },
      "68 07 07 68 53 01 51 42 6C 01 11 65 16",
    );
    assert.deepEqual(
      [values.volume, values.date_time, values.date_future_storage_1],
      [9999.999, "2007-02-06T13:58", "2008-01-01"],
    );
  });

  it("keeps the long telegram when the digits change, though both share a byte", async () => {
    const { details } = await fixture.sends(1, "set-counter", { digits: 8 }, "68 05 05 68 53 01 51 0F C0 74 16");
    assert.deepEqual([details.digits, details.telegram], [8, "long"]);
  });

  it("holds the counter to the register's digits", async () => {
    await fixture.refuses(
      fixture.command(1, "set-counter", { counter: 10_000_000 }),
      "invalid-field",
      /0 to 9999999 L/,
    );
    assert.equal((await fixture.command(1, "set-counter", { counter: 10_000_000, digits: 8 })).verified, true);
    await fixture.refuses(fixture.command(1, "set-counter", { digits: 7 }), "counter-too-large");
  });

  it("switches between the short and the long telegram", async () => {
    assert.equal(
      (await fixture.sends(1, "set-telegram", { telegram: "short" }, "68 04 04 68 53 01 50 02 A6 16")).records.length,
      6,
    );
    assert.equal(
      (await fixture.sends(1, "set-telegram", { telegram: "long" }, "68 04 04 68 53 01 50 03 A7 16")).records.length,
      36,
    );
  });

  it("switches every TMP-A by broadcast, and reads only those back", async () => {
    await fixture.install(new SimulatedTmpA(fixture.clock, { id: 0x70112346, primary: 2, long: true, baud: 9600 }));
    await fixture.install(fixture.connect({ id: 0x11111111, primary: 3 }));
    const result = await fixture.busCommand("tmp-a-telegram", { telegram: "short" });
    assert.deepEqual(fixture.written, ["68 04 04 68 53 FF 50 02 A4 16", "68 04 04 68 53 FF 50 02 A4 16"]);
    assert.deepEqual([result.verified, result.meters.map(({ number }) => number)], [true, [1, 2]]);
    assert.equal((await fixture.read(2)).details.telegram, "short");
  });

  it("freezes the counter as today's due-date value", async () => {
    await fixture.command(1, "set-counter", { counter: 456951 });
    const { values } = await fixture.sends(1, "freeze", {}, "68 03 03 68 53 01 54 A8 16");
    assert.deepEqual([values.date_storage_1, values.volume_storage_1], ["2026-03-10", 456.951]);
  });

  it("erases the months", async () => {
    const { records } = await fixture.sends(1, "erase-months", {}, "68 06 06 68 53 01 50 08 AA 55 AB 16");
    assert.deepEqual(
      records.filter(({ label }) => label === "month").map(({ value }) => value),
      Array(30).fill(null),
    );
  });

  it("does not claim to have seen an erase in the short telegram", async () => {
    await fixture.command(1, "set-telegram", { telegram: "short" });
    await fixture.sends(1, "erase-months", {}, "68 06 06 68 53 01 50 08 AA 55 AB 16", { verified: false });
  });

  it("sets each of its three baud rates", async () => {
    await fixture.sends(1, "set-baud", { baud: 300 }, "68 03 03 68 53 01 B8 0C 16");
    await fixture.sends(1, "set-baud", { baud: 9600 }, "68 03 03 68 53 01 BD 11 16");
    assert.equal(meter.baud, 9600);
    await fixture.sends(1, "set-baud", { baud: 2400 }, "68 03 03 68 53 01 BB 0F 16");
    await fixture.refuses(fixture.command(1, "set-baud", { baud: 4800 }), "invalid-field", /300, 2400, 9600/);
  });

  it("offers generation 1 nothing about months, and writes its own version", async () => {
    await fixture.install(new SimulatedTmpA(fixture.clock, { id: 0x60000001, primary: 5, generation: 1 }));
    await fixture.refuses(fixture.command(2, "erase-months"), "no-such-command");
    await fixture.refuses(fixture.command(2, "set-telegram", { telegram: "long" }), "no-such-command");
    await fixture.refuses(fixture.command(2, "set-all", { telegram: "long" }), "invalid-field", /short/);
    await fixture.sends(2, "set-id", { id: "60000002" }, "68 0D 0D 68 53 05 51 07 79 02 00 00 60 93 15 01 07 3B 16");
  });
});

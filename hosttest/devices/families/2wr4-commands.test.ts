import assert from "node:assert/strict";
import { HOUR } from "../../../modules/base/time.js";
import { Simulated2wr4 } from "../../../simulator/devices/2wr4.js";
import { CommandFixture, decoded } from "../command-fixture.js";

describe("configuring a 2WR4", () => {
  const UNSEEN = { verified: false };
  const keys = ({ records }) => records.map(({ key }) => key);
  let fixture;
  let meter;
  beforeEach(async () => {
    fixture = new CommandFixture();
    meter = new Simulated2wr4(fixture.clock, { id: 0x12345678, primary: 2, baud: 2400, key: [0x4b, 0x45, 0x59] });
    await fixture.install(meter);
  });

  it("sets both addresses", async () => {
    assert.equal(
      (await fixture.sends(1, "set-id", { id: "87654321" }, "68 09 09 68 53 02 51 0C 79 21 43 65 87 7B 16")).id,
      "87654321",
    );
    await fixture.sends(1, "set-address", { address: 3 }, "68 06 06 68 53 02 51 01 7A 03 24 16");
    assert.equal(meter.primary, 3);
  });

  it("sets the clock, which no telegram shows", async () => {
    await fixture.sends(
      1,
      "set-clock",
      { time: "2007-02-06T13:58" },
      "68 0A 0A 68 53 02 51 04 ED 00 3A 0D E6 02 C6 16",
      UNSEEN,
    );
    assert.equal(meter.wallClock, Date.UTC(2007, 1, 6, 13, 58));
  });

  it("sets its four baud rates", async () => {
    for (const [baud, telegram] of [
      [300, "68 03 03 68 53 02 B8 0D 16"],
      [1200, "68 03 03 68 53 02 BA 0F 16"],
      [4800, "68 03 03 68 53 02 BC 11 16"],
      [2400, "68 03 03 68 53 02 BB 10 16"],
    ]) {
      await fixture.sends(1, "set-baud", { baud }, telegram);
      assert.deepEqual([meter.baud, fixture.entry(1).baud], [baud, baud]);
    }
    await fixture.refuses(fixture.command(1, "set-baud", { baud: 9600 }), "invalid-field", /300, 1200, 2400, 4800/);
  });

  it("turns baud rate detection off and on", async () => {
    await fixture.sends(1, "set-auto-baud", { autoBaud: false }, "68 05 05 68 53 02 51 0F A5 5A 16", UNSEEN);
    assert.equal(meter.autoBaud, false);
    await fixture.sends(1, "set-auto-baud", { autoBaud: true }, "68 05 05 68 53 02 51 0F A4 59 16", UNSEEN);
    assert.equal(meter.autoBaud, true);
  });

  it("is found again at 300 baud after a power cut, by a poll and by a command", async () => {
    await fixture.command(1, "set-baud", { baud: 4800 });
    fixture.wire.powerCut();
    await fixture.pass(HOUR);
    assert.deepEqual([fixture.entry(1).baud, fixture.logger.health(1).state], [300, "ok"]);
    await fixture.command(1, "set-baud", { baud: 4800 });
    fixture.wire.powerCut();
    assert.equal((await fixture.command(1, "set-baud", { baud: 1200 })).verified, true);
  });

  for (const [legacy, fast, normal] of [
    [false, "68 05 05 68 53 02 51 0F A1 56 16", "68 05 05 68 53 02 51 0F A0 55 16"],
    [true, "68 03 03 68 53 02 A1 F6 16", "68 03 03 68 53 02 A0 F5 16"],
  ]) {
    it(`switches to fast mode and back with the ${legacy ? "legacy" : "present"} telegrams`, async () => {
      assert.equal((await fixture.sends(1, "set-mode", { mode: "fast", legacy }, fast)).records.length, 8);
      assert.equal((await fixture.sends(1, "set-mode", { mode: "normal", legacy }, normal)).records.length, 23);
    });
  }

  it("sends each subcode of the application reset", async () => {
    for (const [content, telegram, count] of [
      ["consumption", "68 04 04 68 53 02 50 10 B5 16", 2],
      ["default", "68 03 03 68 53 02 50 A5 16", 23],
      ["billing", "68 04 04 68 53 02 50 20 C5 16", 6],
      ["extended_billing", "68 04 04 68 53 02 50 30 D5 16", 9],
      ["instantaneous", "68 04 04 68 53 02 50 50 F5 16", 6],
      ["commissioning", "68 04 04 68 53 02 50 80 25 16", 2],
      ["fast", "68 04 04 68 53 02 50 51 F6 16", 8],
      ["normal", "68 04 04 68 53 02 50 00 A5 16", 23],
    ]) {
      assert.equal((await fixture.sends(1, "application-reset", { content }, telegram)).records.length, count, content);
    }
  });

  it("selects no records, and all in both ways", async () => {
    for (const [method, telegram] of [
      ["global", "68 04 04 68 53 02 51 7F 25 16"],
      ["wildcard", "68 06 06 68 53 02 51 C8 3F 7E 2B 16"],
    ]) {
      assert.equal(
        (await fixture.sends(1, "select-none", {}, "68 06 06 68 53 02 51 7F FE 0D 30 16")).records.length,
        0,
      );
      assert.equal((await fixture.sends(1, "select-all", { method }, telegram)).records.length, 23);
    }
  });

  it("selects a list of records", async () => {
    const records = ["energy", "energy_previous_year", "max_flow", "all_volumes"];
    const reading = await fixture.sends(
      1,
      "select-records",
      { records },
      "68 0D 0D 68 53 02 51 08 05 48 05 98 10 3B C8 3F 14 FE 16",
    );
    assert.deepEqual(keys(reading), [
      "energy",
      "volume",
      "volume_storage_1",
      "energy_storage_1",
      "volume_flow_maximum_tariff_1",
    ]);
  });

  it("knows each selection code of the manual", async () => {
    const single = {
      update_time: "08 74",
      averaging_time: "08 70",
      energy: "08 05",
      volume: "08 14",
      power: "08 2D",
      flow: "08 3B",
      flow_temperature: "08 5B",
      return_temperature: "08 5F",
      temperature_difference: "08 62",
      fabrication_number: "08 78",
      operating_days: "08 23",
      energy_previous_year: "48 05",
      volume_previous_year: "48 14",
      due_date: "48 6C",
      fault_days: "38 23",
      fault_days_previous_year: "78 23",
      maxima_period: "88 10 71",
      max_power: "98 10 2D",
      max_flow: "98 10 3B",
      max_flow_temperature: "98 10 5B",
      max_return_temperature: "98 10 5F",
      max_power_previous_year: "D8 10 2D",
    };
    const families = {
      update_times: "74",
      averaging_times: "70",
      energies: "05",
      volumes: "14",
      powers: "2D",
      flows: "3B",
      flow_temperatures: "5B",
      return_temperatures: "5F",
      temperature_differences: "62",
      fabrication_numbers: "78",
      operating_days: "23",
      due_dates: "6C",
    };
    const codes = [
      ...Object.entries(single),
      ...Object.entries(families).map(([name, vif]) => [`all_${name}`, `C8 3F ${vif}`]),
    ];
    for (const [name, code] of codes) {
      const { verified } = await fixture.command(1, "select-records", { records: [name] });
      assert.deepEqual([fixture.written[0].slice(18, -6), verified], [`51 ${code}`, true], name);
    }
  });

  it("refuses a selection that is empty or longer than the meter takes", async () => {
    await fixture.refuses(fixture.command(1, "select-records", { records: [] }), "nothing-to-set");
    await fixture.refuses(
      fixture.command(1, "select-records", { records: Array(16).fill("energy") }),
      "too-many-records",
      /31 bytes/,
    );
  });

  it("reports a record that fast mode does not have", async () => {
    await fixture.command(1, "set-mode", { mode: "fast" });
    const { checks } = await fixture.command(1, "select-records", { records: ["energy", "due_date"] });
    assert.deepEqual(checks, [{ field: "records", wanted: ["energy", "due_date"], found: ["energy"], ok: false }]);
  });

  for (const [legacy, lock, key, unlock] of [
    [false, "68 05 05 68 53 02 51 0F A2 57 16", { key: "4B 45 59" }, "68 07 07 68 53 02 51 0F 4B 45 59 9E 16"],
    [true, "68 03 03 68 53 02 A2 F7 16", { key: "KEY", keyFormat: "text" }, "68 05 05 68 53 02 4B 45 59 3E 16"],
  ]) {
    it(`locks and unlocks with the ${legacy ? "legacy" : "present"} telegrams, and names the lock as a reason`, async () => {
      await fixture.sends(1, "lock", { legacy }, lock, UNSEEN);
      const result = await fixture.command(1, "set-address", { address: 9 });
      assert.deepEqual([result.problem.code, fixture.entry(1).address], ["maybe-locked", "2"]);
      await fixture.sends(1, "unlock", { legacy, ...key }, unlock, UNSEEN);
      assert.equal((await fixture.command(1, "set-address", { address: 9 })).verified, true);
    });
  }

  it("refuses a key that does not fit, without repeating it", async () => {
    await fixture.refuses(
      fixture.command(1, "unlock", { key: "AB".repeat(31) }),
      "invalid-field",
      /1 to 30 bytes in hex\.$/,
    );
  });

  it("is read by the enhanced selection, and in mode 2", async () => {
    const enhanced = await fixture.command(1, "select-enhanced", { fabricationNumber: "1234567F" });
    assert.deepEqual(enhanced.telegrams, [
      "68 11 11 68 53 FD 52 78 56 34 12 25 4D 01 04 0C 78 7F 56 34 12 CC 16",
      "10 7B FD 78 16",
    ]);
    assert.equal(decoded(enhanced.answer).id, "12345678");
    const msbFirst = await fixture.command(1, "select-enhanced", { msbFirst: true });
    assert.deepEqual(
      [msbFirst.telegrams[0], msbFirst.ok],
      ["68 0B 0B 68 53 FD 56 12 34 56 78 4D 25 01 04 31 16", true],
    );
    await assert.rejects(fixture.command(1, "select-enhanced", { fabricationNumber: "00000001" }), {
      code: "no-answer",
    });
  });

  it("answers the alarm request", async () => {
    const { telegrams, answer } = await fixture.command(1, "request-alarm");
    assert.deepEqual([telegrams, answer], [["10 7A 02 7C 16"], "E5"]);
  });

  it("keeps its commands and its history with the jumper for the fixed structure", async () => {
    const { source } = fixture.entry(1);
    meter.fixedStructure = true;
    await fixture.read(1);
    await fixture.sends(1, "set-id", { id: "00000007" }, "68 09 09 68 53 02 51 0C 79 07 00 00 00 32 16");
    await fixture.sends(1, "set-mode", { mode: "fast" }, "68 05 05 68 53 02 51 0F A1 56 16", UNSEEN);
    assert.equal(fixture.entry(1).source, source);
  });

  it("shows a meter in the flow pipe that runs backwards and warns of F0", async () => {
    Object.assign(meter, { reversed: true, f0Warning: true, mountedInFlow: true });
    const { details, values } = await fixture.read(1);
    assert.deepEqual([details.f0Warning, details.mounting], [true, "flow"]);
    assert.deepEqual([values.power, values.volume_flow, values.temperature_difference].map(Math.sign), [-1, -1, -1]);
  });

  it("logs no value from a fault telegram", async () => {
    const last = () => fixture.lastSample(1).values.map((value) => value?.toNumber());
    meter.fault = "broken";
    for (meter.fixedStructure of [false, true]) {
      await fixture.read(1);
      assert.equal(fixture.logger.health(1).problem, "module-fault");
      assert.ok(!last().includes(0));
    }
  });
});

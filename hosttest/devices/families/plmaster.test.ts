import assert from "node:assert/strict";
import { simulatedPlMaster } from "../../../simulator/devices/plmaster.js";
import { answer, hexOf } from "../../mbus/telegrams.js";
import { CommandFixture, decoded } from "../command-fixture.js";

describe("reading a PLMaster", () => {
  const KVAHR = "7C 05 72 68 41 56 6B";
  const sensor = (id) =>
    decoded(
      hexOf(
        answer(
          `72 ${id} A5 36 10 02 01 00 00 00 84 00 06 10 27 00 00 84 40 ${KVAHR} E8 03 00 00 84 80 40 06 64 00 00 00 84 C0 40 ${KVAHR} 0A 00 00 00`,
        ),
      ),
    );

  it("gives active and reactive energy in both directions, all as headline counters", () => {
    const { model, records } = sensor("60 15 08 42");
    assert.equal(model, "Jean Müller PLMaster");
    assert.deepEqual(
      records.map(({ label, quantity, value, unit }) => [label, quantity, value, unit]),
      [
        ["active_outgoing", "energy", 10000, "kWh"],
        ["reactive_outgoing", "reactive_energy", 1000, "kvarh"],
        ["active_incoming", "energy", 100, "kWh"],
        ["reactive_incoming", "reactive_energy", 10, "kvarh"],
      ],
    );
    assert.ok(records.every(({ headline, counter }) => headline && counter));
  });

  it("takes the last two digits of the id for the sensor, from 01 to 60", () => {
    assert.deepEqual(sensor("60 15 08 42").device, { group: "MUE-420815", part: 60 });
    assert.equal(sensor("61 15 08 42").device, undefined);
  });
});

describe("configuring a PLMaster", () => {
  let fixture;
  let sensors;
  const sources = () => [...fixture.logger.meters.entries()].map(({ source }) => source);
  const addresses = () => [...fixture.logger.meters.entries()].map(({ address }) => address);

  /** All 60 sensors are on the bus, and the first three on the list. */
  async function setUp({ primary = 10, byId = false } = {}) {
    fixture = new CommandFixture();
    sensors = simulatedPlMaster(fixture.clock, { stem: 0x420815, primary });
    fixture.wire.add(...sensors);
    for (const sensor of sensors.slice(0, 3)) await fixture.install(sensor, byId ? { address: sensor.secondary } : {});
  }

  it("sets one sensor's primary address", async () => {
    await setUp();
    const result = await fixture.busCommand("plmaster-address", { sensor: 2, address: 200 });
    assert.deepEqual([fixture.written, result.verified], [["68 08 08 68 53 FE 51 01 7A C8 0F 02 F6 16"], true]);
    assert.deepEqual(addresses(), ["10", "200", "12"]);
    assert.equal((await fixture.read(2)).id, "42081502");
  });

  it("shifts all 60 addresses by one, and each history stays with its sensor", async () => {
    await setUp();
    const before = sources();
    const result = await fixture.busCommand("plmaster-address", { sensor: "all", address: 11 });
    assert.deepEqual(
      [fixture.written, result.verified, result.meters.length],
      [["68 08 08 68 53 FE 51 01 7A 0B 0F FF 36 16"], true, 60],
    );
    assert.deepEqual([addresses(), sensors[59].primary], [["11", "12", "13"], 70]);
    assert.equal((await fixture.read(1)).id, "42081501");
    assert.deepEqual(sources(), before);
  });

  it("sets one sensor's id", async () => {
    await setUp({ byId: true });
    const result = await fixture.busCommand("plmaster-id", { sensor: 3, id: "12345678" });
    assert.deepEqual(
      [fixture.written, result.verified],
      [["68 0F 0F 68 53 FE 51 07 79 78 56 34 12 A5 36 10 02 0F 03 35 16"], true],
    );
    const reading = await fixture.read(3);
    assert.deepEqual([reading.id, reading.device], ["12345678", { group: "MUE-420815", part: 3 }]);
  });

  it("numbers all 60 ids from a stem", async () => {
    await setUp({ byId: true });
    const before = sources();
    const result = await fixture.busCommand("plmaster-id", { sensor: "all", id: "77001100" });
    assert.deepEqual(fixture.written, ["68 0F 0F 68 53 FE 51 07 79 00 11 00 77 A5 36 10 02 0F FF A5 16"]);
    assert.deepEqual([result.verified, result.meters.at(-1).secondary], [true, "77001160A5361002"]);
    assert.deepEqual([(await fixture.read(2)).id, sources()], ["77001102", before]);
  });

  for (const [address, telegram] of [
    [254, "68 03 03 68 53 FE BD 0E 16"],
    [255, "68 03 03 68 53 FF BD 0F 16"],
  ]) {
    it(`sets the common baud rate through address ${address}`, async () => {
      await setUp();
      const result = await fixture.busCommand("plmaster-baud", { baud: 9600, address });
      assert.deepEqual([fixture.written, result.verified, sensors[59].baud], [[telegram], true, 9600]);
      assert.deepEqual([(await fixture.read(3)).id, fixture.entry(3).baud], ["42081503", 9600]);
    });
  }

  it("goes back if it is not heard at the new baud rate", async () => {
    await setUp();
    fixture.wire.conditions.tamper = (frame, sensor) => (sensor.baud === 9600 ? undefined : frame);
    const result = await fixture.busCommand("plmaster-baud", { baud: 9600 });
    assert.deepEqual([result.problem.code, sensors[0].baud, fixture.entry(1).baud], ["baud-reverted", 2400, 2400]);
  });

  it("points from the standard address command to its own", async () => {
    await setUp();
    await fixture.refuses(fixture.command(1, "set-address", { address: 5 }), "no-such-command", /plmaster-address/);
  });

  it("names the ranges of a block and of the sensor", async () => {
    await setUp();
    await fixture.refuses(
      fixture.busCommand("plmaster-address", { sensor: "all", address: 191 }),
      "invalid-field",
      /0 to 190/,
    );
    await fixture.refuses(
      fixture.busCommand("plmaster-address", { sensor: 61, address: 1 }),
      "invalid-field",
      /59, 60/,
    );
  });

  it("refuses an address that another sensor has, listed or not", async () => {
    await setUp();
    await fixture.refuses(fixture.busCommand("plmaster-address", { sensor: 1, address: 11 }), "address-in-use");
    const result = await fixture.busCommand("plmaster-address", { sensor: 1, address: 40 });
    assert.deepEqual([result.problem.code, fixture.written], ["address-in-use", []]);
  });

  it("refuses a block that holds the address or id of a meter that has been disconnected for it", async () => {
    await setUp();
    const block = (name, parameters) => fixture.busCommand(name, { sensor: "all", ...parameters }, { override: true });
    const [second] = simulatedPlMaster(fixture.clock, { stem: 0x990000, primary: 90, sensors: 1 });
    for (const other of [fixture.connect({ id: 0x77001160, primary: 160 }), second]) {
      await fixture.install(other);
      fixture.wire.remove(other);
    }
    await fixture.refuses(block("plmaster-address", { address: 101 }), "address-in-use", /160/);
    await fixture.refuses(block("plmaster-id", { id: "77001100" }), "address-in-use", /77001160/);
    assert.deepEqual(
      [(await block("plmaster-address", { address: 31 })).problem.details, fixture.written],
      [{ address: 90 }, []],
    );
    assert.equal((await block("plmaster-address", { address: 30 })).verified, true);
  });

  it("proves a baud rate without wildcards, which its manual does not promise", async () => {
    await setUp();
    let masks = 0;
    fixture.wire.onRequest = ({ selection }, frame) => {
      if (selection && frame.subarray(7, 15).includes(0xff)) masks++;
    };
    assert.deepEqual([(await fixture.busCommand("plmaster-baud", { baud: 9600 })).verified, masks], [true, 0]);
  });

  it("refuses new ids while the listed sensors could not be told apart afterwards", async () => {
    await setUp({ primary: 0, byId: true });
    await fixture.refuses(fixture.busCommand("plmaster-id", { sensor: "all", id: "77001100" }), "ambiguous-sensors");
    assert.equal((await fixture.busCommand("plmaster-address", { sensor: "all", address: 1 })).verified, true);
    assert.equal((await fixture.busCommand("plmaster-id", { sensor: "all", id: "77001100" })).verified, true);
  });

  it("refuses while another meter is listed, a scan has found one, or there is a second PLMaster", async () => {
    const order = ["plmaster-address", { sensor: 1, address: 100 }];
    await setUp();
    await fixture.refuses(
      fixture.busCommand(...order, {}, [{ id: "55555555", model: null }]),
      "other-devices",
      /55555555/,
    );
    await fixture.install(fixture.connect({ id: 0x11111111, primary: 5 }));
    await fixture.refuses(fixture.busCommand(...order), "other-devices", /11111111/);
    assert.equal((await fixture.busCommand(...order, { dryRun: true })).problem.code, "other-devices");
    fixture.logger.meters.remove(4);
    await fixture.install(simulatedPlMaster(fixture.clock, { stem: 0x990000, primary: 90, sensors: 1 })[0]);
    await fixture.refuses(fixture.busCommand(...order), "other-devices", /99000001/);
  });

  it("keeps reading another meter that has obeyed an overridden telegram", async () => {
    await setUp();
    const other = fixture.connect({ id: 0x11111111, primary: 5 });
    await fixture.install(other);
    const result = await fixture.busCommand("plmaster-address", { sensor: 1, address: 100 }, { override: true });
    assert.deepEqual([result.ok, other.primary, sensors[0].primary], [false, 100, 100]);
    assert.deepEqual([(await fixture.read(1)).id, (await fixture.read(4)).id], ["42081501", "11111111"]);
  });
});

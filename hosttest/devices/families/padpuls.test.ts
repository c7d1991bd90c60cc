import assert from "node:assert/strict";
import { framed } from "../../../simulator/coding.js";
import { SimulatedPadPuls } from "../../../simulator/devices/padpuls.js";
import { answer, bytes, hexOf } from "../../mbus/telegrams.js";
import { CommandFixture, decoded, STILL } from "../command-fixture.js";

const port = (block, { id = "03 05 77 31", status = "00", version = "12" } = {}) =>
  decoded(hexOf(answer(`72 ${id} AC 48 ${version} 07 01 ${status} 00 00 0C 14 12 45 00 00 0F ${block}`)));

describe("reading a PadPuls M4L", () => {
  it("reads the port, the weight, the options and the contacts", () => {
    const reading = port("62 25 40 09");
    assert.deepEqual([reading.model, reading.values.volume], ["Relay PadPuls M4L", 45.12]);
    assert.deepEqual(reading.details, {
      port: 3,
      unit: "10L",
      numerator: 25,
      denominator: 64,
      tariffA: false,
      tariffB: true,
      sampling: "long",
      contacts: ["closed", "open", "open", "closed"],
      writeProtected: false,
      eepromError: false,
    });
  });

  it("reads a denominator of 0 as 256", () => assert.equal(port("10 99 00 00").details.denominator, 256));

  it("has no numerator where it is no BCD", () => assert.equal(port("00 FF 01 00").details.numerator, null));

  it("reads write protection and an EEPROM error from the status", () => {
    const { flags, details } = port("00 01 01 00", { status: "88" });
    assert.deepEqual(
      [flags, details.writeProtected, details.eepromError],
      [["eeprom_error", "write_protected"], true, true],
    );
  });

  it("claims the versions 10 to 1F only", () => {
    const claimed = ["0F", "10", "1F", "20", "40"].map((version) => port("00 01 01 00", { version }).model !== null);
    assert.deepEqual(claimed, [false, true, true, false, false]);
  });

  it("finds a port's device by its id, else by its address", () => {
    assert.deepEqual(port("02 01 01 00").device, { group: "REL-317705", part: 3 });
    assert.deepEqual(port("02 01 01 00", { id: "78 56 34 12" }).device, { group: "REL-at-3", part: 3 });
  });

  it("takes the FD of a selected port for no address", () => {
    const records = "72 78 56 34 12 AC 48 12 07 01 00 00 00 0C 14 12 45 00 00 0F 02 01 01 00";
    const reading = decoded(hexOf(framed([0x08, 0xfd, ...bytes(records)])));
    assert.deepEqual([reading.details.port, reading.device], [3, undefined]);
  });
});

describe("configuring a PadPuls M4L", () => {
  let fixture;
  let device;
  beforeEach(async () => {
    fixture = new CommandFixture();
    device = new SimulatedPadPuls(fixture.clock, { id: 0x31770501, primary: 1, rhythm: STILL });
    for (const each of device.ports) await fixture.install(each);
  });

  it("makes an EEPROM error the fault of each port", async () => {
    device.eepromError = true;
    for (const port of [1, 2, 3, 4]) {
      await fixture.read(port);
      assert.equal(fixture.logger.health(port).problem, "status-eeprom-error");
    }
  });

  it("shows which contacts are closed", async () => {
    device.contacts = 0b0010;
    assert.deepEqual((await fixture.read(1)).details.contacts, ["open", "closed", "open", "open"]);
  });

  it("shows its four ports as one device, also after a port has got another id", async () => {
    await fixture.command(2, "set-id", { id: "12345678" });
    for (const part of [1, 2, 3, 4]) assert.deepEqual((await fixture.read(part)).device, { group: "REL-317705", part });
  });

  it("sends the numerator in BCD and the denominator in binary, with 0 for 256", async () => {
    const first = await fixture.sends(
      2,
      "set-weight",
      { numerator: 25, denominator: 64 },
      "68 07 07 68 53 02 51 0F 41 25 40 5B 16",
    );
    assert.deepEqual([first.details.numerator, first.details.denominator], [25, 64]);
    const second = await fixture.sends(2, "set-weight", { denominator: 256 }, "68 07 07 68 53 02 51 0F 41 25 00 1B 16");
    assert.deepEqual([second.details.numerator, second.details.denominator], [25, 256]);
  });

  it("carries the present options and weight with every other change", async () => {
    await fixture.command(1, "set-weight", { numerator: 10, denominator: 3 });
    await fixture.sends(1, "set-options", { tariffA: true }, "68 07 07 68 53 01 51 0F 50 10 03 17 16");
    await fixture.sends(
      1,
      "set-id",
      { id: "87654321", medium: "gas" },
      "68 11 11 68 53 01 51 07 79 21 43 65 87 AC 48 12 03 0F 50 10 03 F0 16",
    );
    await fixture.sends(
      1,
      "set-counter",
      { counter: 78346, unit: "1kWh" },
      "68 0D 0D 68 53 01 51 0C 06 46 83 07 00 0F 50 10 03 F9 16",
    );
    await fixture.sends(
      1,
      "set-clock",
      { time: "2007-02-06T13:58" },
      "68 0D 0D 68 53 01 51 04 6D 3A 0D E6 02 0F 50 10 03 B7 16",
    );
    await fixture.sends(
      1,
      "set-due-date",
      { nextDueDate: "2008-01-01" },
      "68 0B 0B 68 53 01 51 42 6C 01 11 0F 50 10 03 D7 16",
    );
    const { id, medium, values, details } = await fixture.sends(
      1,
      "set-address",
      { address: 9 },
      "68 0A 0A 68 53 01 51 01 7A 09 0F 50 10 03 9B 16",
    );
    assert.deepEqual([device.ports[0].primary, id, medium, values.energy], [9, "87654321", "gas", 78346]);
    assert.deepEqual(
      [details.numerator, details.denominator, details.tariffA, details.sampling],
      [10, 3, true, "long"],
    );
    const other = (await fixture.read(4)).values;
    assert.deepEqual([other.date_time, other.date_future_storage_1], ["2007-02-06T13:58", "2008-01-01"]);
  });

  it("carries the options as they are now, not as they were at the last poll", async () => {
    await fixture.command(1, "set-options", { tariffB: true, sampling: "short" });
    await fixture.command(2, "set-weight", { numerator: 2 });
    assert.deepEqual(fixture.written, ["68 07 07 68 53 02 51 0F 21 02 01 D9 16"]);
  });

  it("keeps the unit with a new counter, and the counter with a new unit", async () => {
    assert.equal(
      (
        await fixture.sends(
          1,
          "set-counter",
          { counter: 4512 },
          "68 0D 0D 68 53 01 51 0C 14 12 45 00 00 0F 40 01 01 6D 16",
        )
      ).values.volume,
      45.12,
    );
    assert.equal(
      (
        await fixture.sends(
          1,
          "set-counter",
          { unit: "1L" },
          "68 0D 0D 68 53 01 51 0C 13 12 45 00 00 0F 40 01 01 6C 16",
        )
      ).values.volume,
      4.512,
    );
  });

  it("freezes all four ports", async () => {
    await fixture.command(2, "set-counter", { counter: 700 });
    await fixture.sends(1, "freeze", {}, "68 03 03 68 53 01 54 A8 16");
    const { values } = await fixture.read(2);
    assert.deepEqual([values.date_storage_1, values.volume_storage_1], ["2026-03-10", 0.7]);
  });

  it("follows to 300 baud", async () => {
    await fixture.sends(1, "set-baud", { baud: 300 }, "68 03 03 68 53 01 B8 0C 16");
    assert.equal(fixture.entry(1).baud, 300);
  });

  it("protects the whole device, until its button is pressed", async () => {
    assert.equal(
      (await fixture.sends(1, "write-protect", {}, "68 05 05 68 53 01 51 0F 55 09 16")).details.writeProtected,
      true,
    );
    await fixture.refuses(fixture.command(3, "set-address", { address: 20 }), "write-protected", /write-protected/);
    device.writeProtected = false;
    assert.equal((await fixture.command(3, "set-address", { address: 20 })).verified, true);
  });

  it("names the ranges of the weight", async () => {
    await fixture.refuses(fixture.command(1, "set-weight", { numerator: 100 }), "invalid-field", /0 to 99/);
    await fixture.refuses(fixture.command(1, "set-weight", { denominator: 0 }), "invalid-field", /1 to 256/);
  });

  it("chooses the port at address 254 the new and the old way", async () => {
    for (const [method, port, telegram] of [
      ["new", 3, "68 06 06 68 53 FE 51 01 7F 02 24 16"],
      ["old", 4, "68 05 05 68 53 FE 51 0F 03 B4 16"],
    ]) {
      const result = await fixture.busCommand("padpuls-select-port", { port, method });
      assert.deepEqual([fixture.written, result.verified, result.meters[0].primary], [[telegram], true, port]);
      assert.equal(device.chosenPort, port - 1);
    }
  });

  it("writes the manual's whole telegram at address 254, with the port first", async () => {
    fixture = new CommandFixture();
    device = new SimulatedPadPuls(fixture.clock, { id: 0x31770501, rhythm: STILL });
    fixture.wire.add(...device.ports);
    await fixture.busCommand("padpuls-select-port", { port: 2 });
    await fixture.install(device.ports[1], { address: "254" });
    const all = {
      address: 7,
      id: "00000042",
      medium: "electricity",
      counter: 78346,
      unit: "1kWh",
      time: "2007-02-06T13:58",
      nextDueDate: "2008-01-01",
      numerator: 1,
      denominator: 64,
    };
    await fixture.sends(
      1,
      "set-all",
      all,
      "68 27 27 68 53 FE 51 01 7F 01 01 7A 07 07 79 42 00 00 00 AC 48 12 02 0C 06 46 83 07 00 04 6D 3A 0D E6 02 42 6C 01 11 0F 41 01 40 42 16",
    );
    assert.deepEqual(
      device.ports.map(({ primary }) => primary),
      [0, 7, 0, 0],
    );
  });
});

import assert from "node:assert/strict";
import { ZONE_SECTION } from "../../../modules/logger/time/settings.js";
import { BERLIN } from "../../logger/rig.js";
import { CommandFixture, decoded } from "../command-fixture.js";

describe("the standard commands", () => {
  let fixture;
  let meter;
  beforeEach(async () => {
    fixture = new CommandFixture();
    meter = fixture.connect({ id: 0x12345678, primary: 5, bauds: [2400, 38400] });
    await fixture.install(meter);
  });

  it("set the primary address, the id, the baud rate and the clock", async () => {
    await fixture.sends(1, "set-id", { id: "00004711" }, "68 09 09 68 53 05 51 0C 79 11 47 00 00 86 16");
    await fixture.sends(1, "set-clock", { time: "2007-02-06T13:58" }, "68 09 09 68 53 05 51 04 6D 3A 0D E6 02 49 16");
    await fixture.sends(1, "set-baud", { baud: 38400 }, "68 03 03 68 53 05 BF 17 16");
    const { id, values } = await fixture.sends(1, "set-address", { address: 6 }, "68 06 06 68 53 05 51 01 7A 06 2A 16");
    assert.deepEqual([meter.primary, meter.baud, id, values.date_time], [6, 38400, "00004711", "2007-02-06T13:58"]);
  });

  it("set the clock to the local time if none is given", async () => {
    fixture.settings.update(ZONE_SECTION, BERLIN);
    await fixture.command(1, "set-clock");
    assert.equal((await fixture.read(1)).values.date_time, "2026-03-10T09:20");
  });

  it("ask for the time while the logger's own clock is unknown", async () => {
    fixture = new CommandFixture({ time: null });
    await fixture.install(fixture.connect({ id: 0x12345678, primary: 5 }));
    await fixture.refuses(fixture.command(1, "set-clock"), "time-unknown");
  });

  it("send each request once, and show its answer", async () => {
    for (const [name, parameters, telegram] of [
      ["reset-link", {}, "10 40 05 45 16"],
      ["request-alarm", {}, "10 7A 05 7F 16"],
      ["application-reset", {}, "68 03 03 68 53 05 50 A8 16"],
      ["application-reset", { subcode: "10" }, "68 04 04 68 53 05 50 10 B8 16"],
    ]) {
      const { answer } = await fixture.command(1, name, parameters);
      assert.deepEqual([fixture.heard.map(({ hex }) => hex), answer], [[telegram], "E5"]);
    }
    const { telegrams, answer } = await fixture.command(1, "request-data");
    assert.deepEqual([telegrams, decoded(answer).id], [["10 7B 05 80 16"], "12345678"]);
  });

  it("fill in a custom telegram's length and checksum", async () => {
    assert.deepEqual((await fixture.command(1, "custom", { control: "5B" })).telegrams, ["10 5B 05 60 16"]);
    await fixture.command(1, "custom", { data: "51 017a09" });
    assert.deepEqual([fixture.written, meter.primary], [["68 06 06 68 53 05 51 01 7A 09 2D 16"], 9]);
  });

  it("select a meter that is listed by its id", async () => {
    fixture.logger.meters.update(1, { address: "12345678" });
    const { telegrams, answer } = await fixture.command(1, "reset-link");
    assert.deepEqual(
      [telegrams, answer],
      [["68 0B 0B 68 53 FD 52 78 56 34 12 FF FF FF FF B2 16", "10 40 FD 3D 16"], "E5"],
    );
  });

  it("report a request that nobody answers", async () => {
    fixture.wire.remove(meter);
    assert.equal((await fixture.command(1, "request-alarm")).problem.code, "not-acknowledged");
  });

  it("refuse bad parameters before the bus is used, and name the range", async () => {
    for (const [name, parameters, code, message] of [
      ["set-address", { address: 251 }, "invalid-field", /0 to 250/],
      ["set-address", {}, "missing-field", /0 to 250/],
      ["set-address", { adress: 1 }, "unknown-field", /address/],
      ["set-address", [5], "not-an-object", /object/],
      ["set-id", { id: "1234567A" }, "invalid-field", /8 digits/],
      ["set-clock", { time: "2026-02-30T10:00" }, "invalid-field", /2000 to 2080/],
      ["custom", { data: "5" }, "invalid-field", /253 bytes/],
      ["custom", { data: "00".repeat(254) }, "telegram-too-long", /252/],
      ["constructor", {}, "no-such-command", /set-address/],
    ]) {
      await assert.rejects(fixture.command(1, name, parameters), { code, message });
      assert.deepEqual(fixture.heard, []);
    }
  });
});

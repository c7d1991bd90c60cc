import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { CLOCK_CHIPS, readChip, writeChip } from "../../../modules/system/time/rtc.js";
import { SimulatedClockChip } from "../../../simulator/board/clock-chip.js";
import { VirtualClock } from "../../../simulator/virtual-clock.js";
import { NO_LED_OR_BUTTON, runningDevice, STANDALONE } from "../device.js";
import { ntpAnswer } from "../network/packets.js";

/** `error` shifts the server's time, and `spoil` changes or drops its answer. */
function timeServer(device) {
  const server = { asked: [], error: 0, spoil: (answer) => answer };
  const { udp } = device.board;
  udp.names.set("time.example", "192.0.2.123");
  udp.peer = ({ bytes, address, port }) => {
    if (port === 5353) return undefined;
    server.asked.push({ address, port, at: device.world.uptime() });
    return server.spoil(ntpAnswer(bytes, device.world.utc() + udp.roundTrip / 2 + server.error));
  };
  return server;
}

async function withServer() {
  const device = await runningDevice({ machine: { ...NO_LED_OR_BUTTON, timeServer: "time.example" } });
  const server = timeServer(device);
  await device.powerCycle();
  return { device, server };
}

async function assertClock(device, source, error = 0, tolerance = 2) {
  const actual = device.clock.utc() - device.world.utc();
  assert.ok(Math.abs(actual - error) <= tolerance, `The clock is off by ${actual} ms.`);
  assert.equal((await device.status()).clock.source, source);
}

describe("The time from NTP", () => {
  it("is unknown until the server answers, and then right in spite of a slow path", async () => {
    const { device, server } = await withServer();
    device.board.udp.roundTrip = 800;
    assert.deepEqual((await device.status()).clock, { time: null, zone: "UTC", source: "none" });
    await device.wait(10 * SECOND);
    await assertClock(device, "ntp");
    assert.deepEqual([server.asked[0].address, server.asked[0].port], ["192.0.2.123", 123]);
  });

  it("is asked for hourly, and corrects the drift", async () => {
    const { device, server } = await withServer();
    await device.wait(MINUTE);
    device.clock.setUtc(device.world.utc() + 3 * SECOND);
    await device.wait(5 * HOUR);
    await assertClock(device, "ntp");
    assert.equal(server.asked.length, 6);
    assert.deepEqual(device.board.udp.openPorts, [5353]);
  });

  it("is right after the seconds wrap in 2036", async () => {
    const { device, server } = await withServer();
    server.error = 12 * 365 * DAY;
    await device.wait(10 * SECOND);
    await assertClock(device, "ntp", server.error);
  });

  it("is asked for ever more slowly while the server is silent", async () => {
    const { device, server } = await withServer();
    server.spoil = () => undefined;
    await device.wait(HOUR);
    // Each attempt waits 5 s for its answer.
    const pauses = server.asked.slice(1).map(({ at }, index) => (at - server.asked[index].at) / SECOND - 5);
    assert.deepEqual(pauses, [15, 30, 60, 120, 240, 480, 900, 900]);
  });

  for (const [what, spoil] of [
    ["a refusal", (answer) => answer.fill(0, 1, 2)],
    ["a server that is not synchronised", (answer) => answer.fill(0b11_100_100, 0, 1)],
    ["an answer to another question", (answer) => answer.fill(0, 24, 32)],
    ["a short packet", (answer) => answer.subarray(0, 47)],
    ["a router that says 1970", (answer) => answer.fill(Buffer.from("83aa7e8000000000", "hex"), 32)],
  ]) {
    it(`is not taken from ${what}`, async () => {
      const { device, server } = await withServer();
      server.spoil = spoil;
      await device.wait(MINUTE);
      assert.ok(server.asked.length > 1);
      assert.equal(device.clock.utc(), undefined);
    });
  }

  it("ignores one wild answer, but follows two that agree and logs the step", async () => {
    const { device, server } = await withServer();
    await device.wait(MINUTE);
    server.error = 30 * DAY;
    while (server.asked.length < 2) await device.wait(10 * SECOND);
    server.error = 0;
    await device.wait(MINUTE);
    assert.deepEqual(await device.events("clock-set"), []);
    server.error = -HOUR;
    await device.wait(HOUR + MINUTE);
    await assertClock(device, "ntp", -HOUR);
    assert.deepEqual((await device.events("clock-set"))[0].details, { source: "ntp", seconds: 3600 });
  });

  it("comes from the server in the settings, or from none", async () => {
    const { device, server } = await withServer();
    await device.json("PATCH", "/api/settings/time", { ntpServer: "192.0.2.1:1123" });
    await device.wait(MINUTE);
    assert.deepEqual(
      server.asked.map(({ address, port }) => `${address}:${port}`),
      ["192.0.2.1:1123"],
    );
    await device.json("PATCH", "/api/settings/time", { ntp: false });
    await device.wait(3 * HOUR);
    assert.equal(server.asked.length, 1);
  });

  it("dates the readings that were made before it was known", async () => {
    const { device, server } = await withServer();
    server.spoil = () => undefined;
    const minute = new Date(device.world.utc()).toISOString().slice(0, 16);
    await device.addMeter();
    await device.wait(10 * MINUTE);
    server.spoil = (answer) => answer;
    await device.wait(20 * MINUTE);
    assert.match((await device.request("GET", "/api/export.csv")).text, new RegExp(`^${minute}`, "m"));
  });
});

describe("The time from a browser", () => {
  it("is taken in milliseconds or as ISO 8601 with an offset", async () => {
    const device = await runningDevice({ network: STANDALONE });
    for (const time of [Date.UTC(2027, 5, 1, 10), "2027-06-01T12:00+02:00", "2027-06-01T10:00:00.000Z"]) {
      const answer = await device.json("PUT", "/api/clock", { time });
      assert.deepEqual(answer, { time: "2027-06-01T10:00:00Z", source: "browser" });
      assert.equal(device.clock.utc(), Date.UTC(2027, 5, 1, 10));
    }
  });

  it("is refused if it is in seconds, has no offset, or does not exist", async () => {
    const device = await runningDevice({ network: STANDALONE });
    for (const time of [1_800_000_000, -1, 1e30, "2027-06-01T10:00", "2027-02-30T10:00Z", "2027-13-01T10:00Z", null]) {
      assert.equal((await device.request("PUT", "/api/clock", { body: { time } })).status, 400, String(time));
    }
    assert.equal(device.clock.utc(), undefined);
  });
});

describe("A clock chip", () => {
  async function withChip(rtc) {
    const device = await runningDevice({ network: STANDALONE, machine: NO_LED_OR_BUTTON });
    const chip = new SimulatedClockChip(device.world, rtc);
    device.board.clockChip = chip;
    await device.json("PUT", "/api/clock", { time: device.world.utc() });
    await device.json("PATCH", "/api/settings/time", { rtc, sdaPin: 21, sclPin: 22 });
    return { device, chip };
  }

  for (const [model, first, registers] of [
    ["ds3231", 0, [0x58, 0x59, 0x23, 3, 0x29, 0x02, 0x28]],
    ["ds1307", 0, [0x58, 0x59, 0x23, 3, 0x29, 0x02, 0x28]],
    ["pcf8563", 2, [0x58, 0x59, 0x23, 0x29, 2, 0x02, 0x28]],
  ]) {
    it(`${model}: brings the time through a power cut`, async () => {
      const { device } = await withChip(model);
      await device.wait(HOUR);
      await device.powerCycle();
      await assertClock(device, "rtc", 0, 2 * SECOND);
    });

    it(`${model}: is not believed after it stood still, until it is set again`, async () => {
      const { device, chip } = await withChip(model);
      chip.stoodStill = true;
      await device.powerCycle();
      assert.equal(device.clock.utc(), undefined);
      assert.match((await device.events("rtc-failed"))[0].message, /battery/);
      await device.json("PUT", "/api/clock", { time: device.world.utc() });
      assert.equal(chip.stoodStill, false);
    });

    it(`${model}: gets Tuesday, 29 February 2028 as its data sheet lays it out`, () => {
      const written = [];
      const device = { read: () => Uint8Array.of(0), write: (...call) => written.push(call) };
      writeChip(CLOCK_CHIPS[model], device, Date.UTC(2028, 1, 29, 23, 59, 58));
      assert.deepEqual(written, [[first, Uint8Array.from(registers)]]);
    });

    it(`${model}: has its leap days in the leap years`, async () => {
      const clock = new VirtualClock();
      const chip = new SimulatedClockChip(clock, model);
      writeChip(CLOCK_CHIPS[model], chip, Date.UTC(2026, 0, 1));
      for (let day = 1; day <= 4 * 366; day++) {
        await clock.advance(DAY);
        assert.equal(readChip(CLOCK_CHIPS[model], chip), Date.UTC(2026, 0, 1 + day));
      }
    });
  }

  it("gives no time from registers that hold none", () => {
    for (const [at, byte] of [
      [0, 0x60],
      [1, 0x1a],
      [2, 0x24],
      [4, 0x30],
      [4, 0x00],
      [5, 0x13],
    ]) {
      const registers = Uint8Array.of(0x00, 0x00, 0x12, 1, 0x01, 0x02, 0x26).fill(byte, at, at + 1);
      assert.equal(readChip(CLOCK_CHIPS.ds1307, { read: (_, count) => registers.subarray(0, count) }), undefined);
    }
  });

  it("corrects the board's drift daily", async () => {
    const { device } = await withChip("ds3231");
    device.clock.setUtc(device.world.utc() + 5 * SECOND);
    await device.wait(DAY + MINUTE);
    await assertClock(device, "rtc", 0, 2 * SECOND);
  });

  it("is reported once when it does not answer, and read when it does again", async () => {
    const { device, chip } = await withChip("ds3231");
    device.board.clockChip = undefined;
    await device.powerCycle();
    await device.wait(10 * MINUTE);
    assert.deepEqual(
      (await device.events("rtc-failed")).map(({ message }) => /SDA 21 and SCL 22/.test(message)),
      [true],
    );
    device.board.clockChip = chip;
    await device.wait(2 * MINUTE);
    await assertClock(device, "rtc", 0, 2 * SECOND);
  });

  it("does not undo a correction that it missed", async () => {
    const { device, chip } = await withChip("ds3231");
    device.board.clockChip = undefined;
    await device.json("PUT", "/api/clock", { time: device.world.utc() + HOUR });
    device.board.clockChip = chip;
    await device.wait(DAY + MINUTE);
    await assertClock(device, "browser", HOUR);
    assert.ok(Math.abs(chip.time - device.clock.utc()) < SECOND);
  });

  it("needs two different pins", async () => {
    const device = await runningDevice();
    for (const pins of [{}, { sdaPin: 21, sclPin: 21 }]) {
      const { code } = await device.request("PATCH", "/api/settings/time", { body: { rtc: "ds3231", ...pins } });
      assert.equal(code, "invalid-time-source");
    }
  });
});

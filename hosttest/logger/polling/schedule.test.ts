import assert from "node:assert/strict";
import { DAY, HOUR, isoTime, MINUTE, SECOND } from "../../../modules/base/time.js";
import { ZONE_SECTION } from "../../../modules/logger/time/settings.js";
import { SimulatedFlash } from "../../../simulator/flash.js";
import { BERLIN, Rig } from "../rig.js";

/** The times of a meter's polls, to the minute in UTC. */
function watch(rig, number = 1, kind = "read") {
  const times = [];
  rig.logger.subscribe((event, which) => {
    if (event === kind && which === number) times.push(isoTime(rig.clock.utc() ?? rig.clock.uptime()).slice(5, 16));
  });
  return times;
}

function rigWithMeter(options, entry = {}) {
  const rig = new Rig(options);
  rig.meter = rig.connect({ id: 0x11111111, primary: 1 });
  rig.logger.meters.add({ address: "1", ...entry });
  return rig;
}

const hours = (times) => times.map((time) => time.slice(6));

describe("the schedule", () => {
  it("reads a new meter at once, and then on the hour", async () => {
    const rig = rigWithMeter();
    const times = watch(rig);
    await rig.pass(3 * HOUR);
    assert.deepEqual(hours(times), ["08:20", "09:00", "10:00", "11:00"]);
  });

  it("reads a daily meter at local midnight, over the change to summer time", async () => {
    const rig = rigWithMeter({ time: "2026-03-27T12:00:00Z" }, { interval: 86400 });
    rig.settings.update(ZONE_SECTION, BERLIN);
    const times = watch(rig);
    await rig.pass(4 * DAY);
    assert.deepEqual(times.slice(1), ["03-27T23:00", "03-28T23:00", "03-29T22:00", "03-30T22:00"]);
  });

  it("starts each day with a reading, even if the interval does not divide it", async () => {
    const rig = rigWithMeter({}, { interval: 7 * 3600 });
    const times = watch(rig);
    await rig.pass(DAY);
    assert.deepEqual(hours(times), ["08:20", "14:00", "21:00", "00:00", "07:00"]);
  });

  it("takes a new interval at once", async () => {
    const rig = rigWithMeter();
    await rig.pass(MINUTE);
    const times = watch(rig);
    rig.logger.meters.update(1, { interval: 900 });
    await rig.pass(30 * MINUTE);
    assert.deepEqual(hours(times), ["08:30", "08:45"]);
  });

  it("costs a battery meter no extra reading when it restarts", async () => {
    const rig = rigWithMeter();
    await rig.pass(10 * MINUTE);
    const { requests } = rig.wire.statistics;
    rig.restart();
    await rig.pass(10 * MINUTE);
    assert.equal(rig.wire.statistics.requests, requests);
    assert.equal(rig.logger.health(1).state, "ok");
    assert.ok(Math.abs(rig.logger.health(1).age - 20 * 60) <= 2);
  });

  it("polls by uptime until the clock is set, and by the clock from then on", async () => {
    const rig = rigWithMeter({ time: null });
    const times = watch(rig);
    await rig.pass(90 * MINUTE);
    assert.equal(times.length, 2);
    rig.clock.setUtc(Date.parse("2026-03-10T08:40:00Z"));
    rig.logger.checkClock();
    assert.equal(isoTime(rig.logger.latest(rig.logger.meters.get(1)).utc), "2026-03-10T08:10:00Z");
    await rig.pass(90 * MINUTE);
    assert.deepEqual(hours(times.slice(2)), ["08:40", "09:00", "10:00"]);
  });

  it("neither stalls nor races when the clock jumps", async () => {
    const rig = rigWithMeter();
    await rig.pass(MINUTE);
    const times = watch(rig);
    rig.clock.setUtc(Date.parse("2025-01-01T00:30:00Z"));
    await rig.pass(HOUR);
    rig.clock.setUtc(Date.parse("2027-01-01T00:30:00Z"));
    await rig.pass(HOUR);
    assert.equal(times.length, 3);
    assert.deepEqual([hours(times)[0], hours(times)[2]], ["01:00", "01:00"]);
    assert.equal([...rig.store.events.recent()].filter(({ code }) => code === "clock-jumped").length, 2);
  });

  it("backs off from a silent meter, and returns to its interval when it answers", async () => {
    const rig = rigWithMeter({ time: "2026-03-10T00:00:00Z" }, { interval: 60 });
    rig.wire.remove(rig.meter);
    const failures = watch(rig, 1, "failed");
    await rig.pass(100 * MINUTE);
    assert.deepEqual(hours(failures), [
      "00:00",
      "00:01",
      "00:02",
      "00:04",
      "00:08",
      "00:16",
      "00:32",
      "01:04",
      "01:36",
    ]);
    rig.wire.add(rig.meter);
    const times = watch(rig);
    await rig.pass(30.5 * MINUTE);
    assert.deepEqual(hours(times), ["02:08", "02:09", "02:10"]);
  });

  it("tries a daily meter again within the day", async () => {
    const rig = rigWithMeter({ time: "2026-03-10T00:00:00Z" }, { interval: 86400 });
    rig.wire.remove(rig.meter);
    const times = watch(rig);
    await rig.pass(10 * MINUTE);
    rig.wire.add(rig.meter);
    await rig.pass(DAY);
    assert.deepEqual(times, ["03-10T01:00", "03-11T00:00"]);
  });

  it("keeps a live meter's interval among forty dead ones", async () => {
    const rig = rigWithMeter({}, { interval: 30 });
    for (let address = 2; address <= 41; address++) rig.logger.meters.add({ address, interval: 30 });
    await rig.pass(HOUR);
    const times = watch(rig);
    await rig.pass(HOUR);
    assert.equal(times.length, HOUR / (30 * SECOND));
  });

  it("says so when the bus is too slow, and still reads every meter", async () => {
    const rig = new Rig();
    for (let primary = 1; primary <= 8; primary++) {
      rig.connect({ id: primary, primary, baud: 300 });
      rig.logger.meters.add({ address: primary, baud: 300, interval: 10 });
    }
    await rig.pass(10 * MINUTE);
    assert.equal(rig.logger.status().schedule.overloaded, true);
    assert.equal([...rig.store.events.recent()].filter(({ code }) => code === "schedule-overloaded").length, 1);
    const reads = Array.from(rig.logger.meters.numbers(), (number) => rig.logger.health(number).counters.reads);
    assert.ok(Math.min(...reads) > Math.max(...reads) / 2, String(reads));

    for (const number of rig.logger.meters.numbers()) rig.logger.meters.update(number, { interval: 60 });
    assert.equal(rig.logger.status().schedule.overloaded, false);
  });

  it("counts the whole of a readout that takes minutes", async () => {
    const rig = new Rig();
    // 16 telegrams of over 200 bytes take two minutes at 300 baud.
    const meter = rig.connect({ id: 1, primary: 1, baud: 300, telegrams: 16 });
    meter.telegram = (index) => meter.variableData([0x01, 0x10 + index, 1, ...Array(200).fill(0x2f), 0x1f]);
    rig.logger.meters.add({ address: 1, baud: 300, interval: 90 });
    await rig.pass(10 * MINUTE);
    assert.equal(rig.logger.status().schedule.overloaded, true);
  });

  it("says so when it would wear the flash out within ten years, and no more once the intervals are longer", async () => {
    const rig = rigWithMeter({ flash: new SimulatedFlash(32, 256) }, { interval: 10 });
    const wearsFlash = () => rig.logger.status().schedule.wearsFlash;
    await rig.pass(MINUTE);
    assert.equal(wearsFlash(), false);
    await rig.pass(6 * HOUR);
    // 100,000 erases in ten years are 27 a day.
    assert.ok(rig.store.status().erases > 28);
    assert.equal(wearsFlash(), true);
    rig.logger.meters.update(1, { interval: 3600 });
    assert.equal(wearsFlash(), false);
    await rig.pass(2 * DAY);
    assert.equal(wearsFlash(), false);
    assert.equal([...rig.store.events.recent()].filter(({ code }) => code === "schedule-wears-flash").length, 1);
  });
});

import assert from "node:assert/strict";
import { jsonArray } from "../../modules/base/json.js";
import { DAY, HOUR, MINUTE } from "../../modules/base/time.js";
import { Report } from "../../modules/billing/report.js";
import { backupItems } from "../../modules/logger/backup/backup.js";
import { Restore } from "../../modules/logger/backup/restore.js";
import { ZONE_SECTION } from "../../modules/logger/time/settings.js";
import { SimulatedMb3ic } from "../../simulator/devices/mb-3ic.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { found } from "../logger/history/logbook.js";
import { Rig } from "../logger/rig.js";

const MARCH = (2026 - 1970) * 12 + 2;

const partsOf = ({ settings, logger, store }) => ({
  settings,
  sections: [],
  meters: logger.meters,
  documents: store.documents,
  extensions: [],
});
const backUp = (rig) => [...jsonArray(backupItems(partsOf(rig), true))].join("");
const sourcesOf = ({ logger }) => [...logger.history.physicalMeters()];

function restore(rig, file) {
  const loader = new Restore(partsOf(rig));
  loader.push(Buffer.from(file));
  loader.finish();
}

function march({ logger: { history, meters, zone }, clock }) {
  return found(new Report({ history, meters, zone, now: clock.utc() }, MARCH).rows());
}

async function rigWithMeter(options, entry = {}) {
  const rig = new Rig(options);
  rig.meter = rig.connect({ id: 0x11111111, primary: 1 });
  rig.logger.meters.add({ address: "1", ...entry });
  await rig.pass(MINUTE);
  return rig;
}

describe("a month's report", () => {
  it("has the last reading of a meter that died, after its readings and daily values were evicted", async () => {
    const rig = await rigWithMeter({ flash: new SimulatedFlash(32, 512) });
    await rig.pass(10 * HOUR);
    rig.wire.remove(rig.meter);
    rig.connect({ id: 0x22222222, primary: 2 });
    rig.logger.meters.add({ address: "2", interval: 60 });
    await rig.pass(2 * DAY);
    assert.deepEqual(found(rig.logger.history.search("readings", rig.logger.meters.get(1).source)), []);
    assert.match(march(rig)[0].endTime, /^2026-03-10T18:00/);
  });

  it("has its end when a change of the time zone skips that midnight", async () => {
    const rig = await rigWithMeter({ time: "2026-03-31T12:00Z" });
    await rig.pass(11.5 * HOUR);
    rig.settings.update(ZONE_SECTION, { timeZone: "MSK-3" });
    await rig.pass(4 * DAY);
    assert.match(march(rig)[0].endTime, /^2026-04-01T00:00/);
  });

  describe("of a pulse counter", () => {
    const channels = (weight, unit = "kWh") => [{ channel: 1, unit, weight }];
    async function counting(time) {
      const rig = new Rig({ time });
      rig.wire.add(new SimulatedMb3ic(rig.clock, { id: 0x10004417, primary: 1 }));
      rig.logger.meters.add({ address: "1", channels: channels(1), logged: ["energy_channel_1"] });
      await rig.pass(3 * HOUR);
      return rig;
    }

    for (const [how, change] of Object.entries({
      "by hand": ({ logger }) => logger.meters.update(1, { channels: channels(10) }),
      "by a backup": (rig) => restore(rig, backUp(rig).replace('"weight":1', '"weight":10')),
      "by listing it again": ({ logger }) => {
        logger.meters.remove(1);
        logger.meters.add({ address: "1", channels: channels(10), logged: ["energy_channel_1"] });
      },
    })) {
      it(`does not bill the jump when a pulse's weight is changed ${how}`, async () => {
        const rig = await counting();
        change(rig);
        await rig.pass(3 * HOUR);
        assert.deepEqual(march(rig)[0].notes, ["rewritten"]);
      });
    }

    it("keeps its row when the unit is changed just after the month", async () => {
      const rig = await counting("2026-03-31T20:00Z");
      await rig.pass(5 * HOUR);
      rig.logger.meters.update(1, { channels: channels(1, "MJ") });
      await rig.pass(2 * HOUR);
      assert.deepEqual(
        march(rig).map(({ unit }) => unit),
        ["kWh"],
      );
    });
  });
});

describe("a meter's history", () => {
  it("goes on when a backup brings the removed meter back", async () => {
    const rig = await rigWithMeter();
    const file = backUp(rig);
    rig.logger.meters.remove(1);
    restore(rig, file);
    await rig.pass(MINUTE);
    assert.deepEqual([sourcesOf(rig).length, rig.logger.meters.get(1).source], [1, sourcesOf(rig)[0].source]);
  });

  it("is not taken up by another meter with the same factory id", async () => {
    const rig = await rigWithMeter();
    rig.connect({ id: 0x11111111, primary: 2 });
    rig.logger.meters.add({ address: "2" });
    await rig.pass(MINUTE);
    const { source } = rig.logger.meters.get(2);
    for (const number of [1, 2]) rig.logger.meters.remove(number);
    rig.logger.meters.add({ address: "1" });
    await rig.pass(MINUTE);
    assert.ok(![null, source].includes(rig.logger.meters.get(1).source));
  });

  it("stays with the place where it was exchanged, when the meter is used elsewhere", async () => {
    const rig = await rigWithMeter();
    const { source } = rig.logger.meters.get(1);
    rig.wire.remove(rig.meter);
    rig.connect({ id: 0x22222222, primary: 1 });
    await rig.pass(HOUR);
    rig.logger.meters.remove(1);
    rig.connect({ id: 0x11111111, primary: 2 });
    rig.logger.meters.add({ address: "2" });
    await rig.pass(MINUTE);
    assert.ok(![null, source].includes(rig.logger.meters.get(1).source));
  });

  it("is begun once, however often its first reading has to wait for an import", async () => {
    const rig = await rigWithMeter();
    rig.wire.remove(rig.meter);
    rig.connect({ id: 0x22222222, primary: 1 });
    rig.connect({ id: 0x33333333, primary: 2 });
    rig.logger.meters.add({ address: "2" });
    rig.logger.meters.begin();
    await rig.pass(HOUR);
    rig.logger.meters.abort();
    await rig.pass(MINUTE);
    assert.deepEqual(
      sourcesOf(rig)
        .map(({ id }) => id)
        .sort(),
      ["11111111", "22222222", "33333333"],
    );
    assert.equal(rig.logger.history.withPredecessors(rig.logger.meters.get(1).source).length, 2);
  });

  it("is begun even if the list has used up its room", async () => {
    const rig = new Rig({ flash: new SimulatedFlash(32, 1024) });
    const numbers = [1, 2, 3, 4];
    for (const primary of numbers) rig.connect({ id: primary, primary });
    assert.throws(
      () => {
        for (let address = 1; ; address++) rig.logger.meters.add({ address });
      },
      { code: "store-full" },
    );
    await rig.pass(MINUTE);
    for (const number of numbers) assert.equal(rig.logger.health(number).problem, null);
  });
});

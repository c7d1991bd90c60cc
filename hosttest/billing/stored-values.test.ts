import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE } from "../../modules/base/time.js";
import { Report } from "../../modules/billing/report.js";
import { BILLING_SECTION } from "../../modules/logger/history/key-dates.js";
import { bcd, date, dateTime } from "../../simulator/coding.js";
import { Simulated2wr4 } from "../../simulator/devices/2wr4.js";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { found, volume } from "../logger/history/logbook.js";
import { Rig } from "../logger/rig.js";

const ALWAYS = { from: 0, to: Infinity };

function report({ logger: { history, meters, zone }, clock }, from, to) {
  const range = { from: zone.parseLocal(from), to: zone.parseLocal(to) };
  return found(new Report({ history, meters, zone, now: clock.utc() }, range).rows());
}

/** Each as its time and first value. */
function kept({ logger: { history, meters, zone } }) {
  const samples = found(history.stored.search(meters.get(1).source, ALWAYS));
  return samples.map(({ utc, values }) => `${zone.iso(utc).slice(0, 16)} ${values[0]}`);
}

async function rigWith(simulate) {
  const rig = new Rig();
  rig.meter = simulate(rig.clock);
  rig.wire.add(rig.meter);
  rig.logger.meters.add({ address: "1", interval: 86400 });
  await rig.pass(MINUTE);
  return rig;
}

describe("the values that a meter has stored", () => {
  const tmpA = (clock) => new SimulatedTmpA(clock, { id: 0x70112345, primary: 1, long: true });
  const recordOf = ({ logger }, key) => logger.latest(logger.meters.get(1)).reading.pick([key])[0].value;

  it("give a TMP-A's months from before the logger was installed", async () => {
    const rig = await rigWith(tmpA);
    // Storage 2 is 1 March 2026, and storage 16 is 1 January 2025.
    const [{ total, basis, start, end, consumption }] = report(rig, "2025-01-01", "2026-01-01");
    const expected = recordOf(rig, "volume_storage_4").minus(recordOf(rig, "volume_storage_16"));
    assert.deepEqual([`${total}`, basis, start, end, consumption], [`${expected}`, "stored", null, null, null]);
    assert.equal(report(rig, "2024-12-01", "2025-02-01")[0].basis, "partial");
  });

  it("are kept once, over restarts too, and close a month in which the meter was silent", async () => {
    const rig = await rigWith(tmpA);
    rig.restart();
    await rig.pass(17 * DAY);
    assert.equal(kept(rig).length, 15);
    rig.wire.remove(rig.meter);
    await rig.pass(10 * DAY);
    rig.wire.add(rig.meter);
    await rig.pass(2 * DAY);
    assert.equal(kept(rig).length, 16);
    const [{ endValue, basis }] = report(rig, "2026-03-01", "2026-04-01");
    assert.deepEqual([`${endValue}`, basis], [`${recordOf(rig, "volume_storage_2")}`, "stored"]);
  });

  it("give a 2WR4's due date, which has no year, the last one", async () => {
    const rig = await rigWith((clock) => new Simulated2wr4(clock, { id: 0x65110054, primary: 1 }));
    await rig.pass(DAY);
    const [{ key, startValue, basis }] = report(rig, "2026-01-01", "2026-03-11");
    assert.deepEqual([key, `${startValue}`, basis], ["energy", `${recordOf(rig, "energy_storage_1")}`, "stored"]);
  });

  describe("of any meter", () => {
    /** Records a readout with a volume of 9 m³ and these records. */
    function record(rig, ...records) {
      const header = Buffer.from("08017201000000374D010700000000", "hex");
      const body = [...header, 0x0c, 0x16, ...bcd(9, 4), ...records.flat()];
      const sum = body.reduce((all, byte) => all + byte) & 0xff;
      if (!rig.logger.meters.count) rig.logger.meters.add({ address: "1", interval: 86400 });
      rig.logger.record(1, Uint8Array.of(0x68, body.length, body.length, 0x68, ...body, sum, 0x16));
    }
    const dueDate = (day, value) => [0x42, 0x6c, ...date(Date.parse(day)), 0x4c, 0x16, ...bcd(value, 4)];

    for (const [what, records, expected] of [
      ["take 31 December as the year's end", dueDate("2025-12-31", 5), ["2026-01-01T00:00 5"]],
      ["take another date as that day's start", dueDate("2025-06-15", 5), ["2025-06-15T00:00 5"]],
      ["are left out with a date in the future", dueDate("2026-12-31", 5), []],
      ["are left out with a date that was never set", dueDate("2000-01-01", 0), []],
      [
        "are left out if the meter's clock is days off",
        [0x04, 0x6d, ...dateTime(Date.parse("2026-03-01")), ...dueDate("2025-12-31", 5)],
        [],
      ],
      [
        "come from a compact profile",
        // Storage 8: the base date and value, then absolute values of one byte, a month apart.
        [0x82, 4, 0x6c, ...date(Date.parse("2026-01-01")), 0x81, 4, 0x16, 3, 0x8d, 4, 0x96, 0x1f, 4, 0x31, 0xfe, 5, 8],
        ["2026-01-01T00:00 3", "2026-02-01T00:00 5", "2026-03-01T00:00 8"],
      ],
    ]) {
      it(what, () => {
        const rig = new Rig();
        record(rig, records);
        assert.deepEqual(kept(rig), expected);
      });
    }

    it("are thinned out to a month's start and one other date if they come daily", async () => {
      const rig = new Rig();
      for (let day = 0; day < 23; day++) {
        record(rig, dueDate(new Date(rig.clock.utc()).toISOString(), 5));
        await rig.pass(DAY);
      }
      assert.deepEqual(kept(rig), ["2026-03-10T00:00 5", "2026-04-01T00:00 5"]);
    });
  });
});

describe("a key date", () => {
  /** Logs every 6 hours from 10 March: 1 m³ each time up to 15 March, and 2 from then on. */
  async function play(keyDates, namedOnDay, afterNaming = () => {}) {
    const rig = new Rig({ time: "2026-03-10T00:00Z", flash: new SimulatedFlash(32, 512) });
    const info = { meter: 0, identity: "A", id: "00000001", manufacturer: null, medium: "water", name: "" };
    const source = rig.logger.history.addPhysicalMeter(info);
    for (let poll = 0; poll < 4 * 1100; poll++) {
      if (poll === 4 * namedOnDay) {
        rig.settings.update(BILLING_SECTION, { keyDates });
        afterNaming(rig);
      }
      rig.logger.history.append(source, [volume(poll + Math.max(0, poll - 20))]);
      await rig.pass(6 * HOUR);
    }
    assert.ok(rig.logger.history.status().daily.oldest > "2026-05");
    const [{ total, basis }] = report(rig, "2026-03-15", "2026-04-01");
    return [total.toNumber(), basis];
  }

  it("is read after its daily value was evicted", async () => {
    assert.deepEqual(await play("03-15", 0), [17 * 8, "read"]);
  });

  it("is kept if it is named after it has passed, and the logger restarts at once", async () => {
    assert.deepEqual(await play("07-01, 2026-03-15", 30, (rig) => rig.restart()), [17 * 8, "read"]);
  });

  it("is the only day of a month that is kept so long", async () => {
    assert.deepEqual(await play("03-16", 0), [16 * 8 + 5, "estimated"]);
  });

  for (const keyDates of ["15.03.2026", "02-29", "2026-02-30", "2026-03", "01-02,".repeat(13)]) {
    it(`cannot be ${keyDates}`, () => {
      assert.throws(() => new Rig().settings.update(BILLING_SECTION, { keyDates }), { code: "invalid-field" });
    });
  }
});

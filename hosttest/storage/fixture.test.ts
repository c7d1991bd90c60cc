// What is expected here follows from write-fixture.ts. A fixture is never written again: every version must open it.
import assert from "node:assert/strict";
import { Report } from "../../modules/billing/report.js";
import { ZONE_SECTION } from "../../modules/logger/time/settings.js";
import { FORMAT_VERSION } from "../../modules/storage/sector-header.js";
import { Store } from "../../modules/storage/store.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { found, Logbook, volume } from "../logger/history/logbook.js";
import { Rig } from "../logger/rig.js";
import { fixtureImage } from "./fixture.js";

const STEPS_PER_DAY = 288;

for (let format = 1; format <= FORMAT_VERSION; format++) {
  describe(`a store that was written in format ${format}`, () => {
    const time = "2026-02-02T00:05:00+01:00";
    const flash = () => SimulatedFlash.from(fixtureImage(format));

    it("has its settings, meter list, latest readout, events and month-end report", () => {
      const { settings, logger, store, bus, clock } = new Rig({ time, flash: flash() });
      logger.close();
      bus.close();
      assert.equal(settings.get(ZONE_SECTION).timeZoneName, "Europe/Berlin");
      const entry = logger.meters.require(1);
      assert.deepEqual([entry.name, entry.address, entry.interval], ["Flat 1", "5", 300]);
      assert.equal(String(logger.latest(entry).reading.headlines()[0].value), "53744");
      assert.equal([...store.events.recent()].at(-1).time, "2026-02-01T23:00:00Z");
      const started = [...new Store(store.allocator.flash, clock).events.recent()].filter(
        ({ code }) => code === "started",
      );
      assert.deepEqual(started, [
        { time: "2026-02-01T23:00:00Z", code: "started", message: "Started.", details: { meters: 1 } },
      ]);
      const { history, meters, zone } = logger;
      const report = new Report({ history, meters, zone, now: clock.utc() }, zone.monthOf(clock.utc()) - 1);
      assert.deepEqual(
        found(report.rows())
          .filter(({ meter }) => meter)
          .map(({ id, consumption, notes }) => [id, consumption.toNumber(), ...notes]),
        [
          ["00000001", 9 * STEPS_PER_DAY, "exchanged"],
          ["0500023E", 22 * STEPS_PER_DAY, "rewritten", "exchanged"],
        ],
      );
    });

    it("has every reading with its time, and takes more", () => {
      const book = new Logbook({ time, flash: flash() });
      const [, , current] = book.history.physicalMeters();
      book.history.append(current.source, [volume(53_745)]);
      const lines = book.lines("readings");
      assert.equal(lines.length, 2 + (32 * STEPS_PER_DAY + 3) + 1);
      assert.deepEqual(lines.slice(0, 3), [
        "untimed 9223372036854775.805 null",
        "2025-12-31T23:00 9223372036854775.807 -0.5",
        "2026-01-01T00:00 1000",
      ]);
      assert.deepEqual(lines.slice(-2), [`2026-02-02T00:00 ${50_000 + 13 * STEPS_PER_DAY}`, "2026-02-02T00:05 53745"]);
      const range = { from: book.utc("2026-01-15"), to: book.utc("2026-01-15T00:01") };
      for (const tier of ["readings", "daily"]) {
        assert.deepEqual(book.lines(tier, undefined, range), [`2026-01-15T00:00 ${1 + 5 * STEPS_PER_DAY}`]);
      }
    });
  });
}

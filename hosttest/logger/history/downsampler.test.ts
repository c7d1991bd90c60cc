import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE } from "../../../modules/base/time.js";
import { SimulatedFlash } from "../../../simulator/flash.js";
import { Logbook, volume } from "./logbook.js";

describe("daily values and month-ends", () => {
  let book;
  let source;
  const begin = (time, options) => {
    book = new Logbook({ time, ...options });
    source = book.addPhysicalMeter();
  };

  it("are taken at local midnight, after days of 23 and 25 hours too", () => {
    begin("2026-03-28");
    book.logUntil(source, "2026-03-30T01:00", HOUR, 100);
    assert.deepEqual(book.lines("daily"), ["2026-03-28T00:00 100", "2026-03-29T00:00 124", "2026-03-30T00:00 147"]);
    begin("2026-10-25");
    book.logUntil(source, "2026-11-01T01:00", HOUR, 100);
    assert.equal(book.lines("daily")[1], "2026-10-26T00:00 125");
    assert.deepEqual(book.lines("monthly"), ["2026-10-25T00:00 100", "2026-11-01T00:00 269"]);
  });

  it("include the reading before midnight where that is the nearer one", () => {
    begin("2026-01-31T22:50");
    book.logUntil(source, "2026-02-01T02:00", HOUR);
    assert.deepEqual(book.lines("monthly").slice(1), ["2026-01-31T23:50 1", "2026-02-01T00:50 2"]);
  });

  it("are not taken twice because of a restart, nor missed because of one", () => {
    begin("2026-01-31T23:00");
    for (let value = 0; value < 4; value++) {
      book.history.append(source, [volume(value)]);
      book.restart(book.clock.utc() + HOUR);
    }
    assert.deepEqual(book.lines("monthly"), ["2026-01-31T23:00 0", "2026-02-01T00:00 1"]);
  });

  it("keep both ends of a silence, and invent nothing for the time between", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-15T13:00", HOUR, 100);
    book.log(source, "2026-03-03T09:00", volume(999));
    assert.deepEqual(book.lines("monthly"), ["2026-01-01T00:00 100", "2026-01-15T13:00 449", "2026-03-03T09:00 999"]);
  });

  it("take the next reading too when the one at midnight has no value", () => {
    begin("2026-01-31T23:45");
    for (const value of [1, null, 3, null, 5]) {
      book.history.append(source, [volume(value)]);
      book.clock.pass(15 * MINUTE);
    }
    assert.deepEqual(book.lines("monthly").slice(1), ["2026-02-01T00:00 null", "2026-02-01T00:15 3"]);
  });

  it("keep the last reading of a meter that leaves the list", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-01T09:00", HOUR, 100);
    book.history.updatePhysicalMeter(source, { ...book.history.physicalMeter(source), meter: 0 });
    assert.deepEqual(book.lines("monthly"), ["2026-01-01T00:00 100", "2026-01-01T09:00 109"]);
  });

  it("are not evicted by a counter that keeps falling", () => {
    begin("2026-01-01");
    for (let value = 1000; value > 0; value--) {
      book.history.append(source, [volume(value)]);
      book.clock.pass(MINUTE);
    }
    assert.equal(book.samples("monthly").length, 8);
  });

  describe("without a clock", () => {
    const logHours = (hours, start = 0) => {
      for (let hour = 0; hour < hours; hour++) {
        book.history.append(source, [volume(start + hour)]);
        book.clock.pass(HOUR);
      }
    };

    it("readings get their time when the clock is set, for good, and a range then finds them", () => {
      begin(null, { flash: new SimulatedFlash(64, 256) });
      logHours(200);
      assert.deepEqual(book.lines("readings").slice(0, 2), ["untimed 0", "untimed 1"]);
      book.setClock("2026-01-09T08:00");
      book.restart(null);
      const range = { from: book.utc("2026-01-03"), to: book.utc("2026-01-03T02:00") };
      assert.deepEqual(book.lines("readings", source, range), ["2026-01-03T00:00 48", "2026-01-03T01:00 49"]);
    });

    it("readings of a run that never knew the time stay untimed, and those of the next run do not", () => {
      begin(null);
      logHours(1);
      book.restart(null);
      logHours(1, 1);
      book.setClock("2026-05-01T12:00");
      assert.deepEqual(book.lines("readings"), ["untimed 0", "2026-05-01T11:00 1"]);
      assert.equal(book.samples("readings", source, { from: 0, to: Infinity }).length, 1);
    });

    it("a clock that says 1970 counts as none", () => {
      begin(null);
      book.clock.setUtc(5000);
      logHours(1);
      assert.deepEqual(book.lines("readings"), ["untimed 0"]);
    });

    it("the midnights that went by are filled in with the first timed reading", () => {
      begin(null);
      logHours(50);
      book.setClock("2026-02-01T12:00");
      logHours(1, 50);
      assert.deepEqual(book.lines("monthly"), ["2026-01-30T10:00 0", "2026-02-01T00:00 38"]);
      const midnights = book.lines("daily").filter((line) => line.includes("T00:00"));
      assert.deepEqual(midnights, ["2026-01-31T00:00 14", "2026-02-01T00:00 38"]);
    });

    it("month-ends are found to half a day even after their readings were evicted", () => {
      begin(null, { flash: new SimulatedFlash(48, 256) });
      logHours(24 * 100);
      book.setClock("2026-03-21T18:00");
      assert.ok(book.samples("readings")[0].utc > book.utc("2026-01-02"));
      logHours(1, 2400);
      // It began on 11 December at 18:00, 20 days before the last such hour of the year.
      assert.ok(book.lines("monthly").includes(`2025-12-31T18:00 ${20 * 24}`));
    });

    it("a board that restarts all the time does not fill them", () => {
      begin(null);
      for (let start = 0; start < 50; start++) {
        logHours(1, start);
        book.restart(null);
      }
      assert.deepEqual([book.samples("daily").length, book.samples("monthly").length], [0, 0]);
    });
  });

  for (const wrong of ["2036-06-15T12:00", "2005-06-15T12:00"]) {
    it(`go on after the clock has been wrongly set to ${wrong.slice(0, 4)} for a day`, () => {
      begin("2026-01-01");
      book.logUntil(source, "2026-01-20", DAY);
      book.setClock(wrong);
      book.history.append(source, [volume(20)]);
      book.setClock("2026-01-22");
      book.logUntil(source, "2026-02-01", DAY, 21);
      assert.equal(book.samples("readings").length, 32);
      assert.equal(book.lines("monthly").at(-1), "2026-02-01T00:00 31");
      assert.equal(book.samples("daily").length, 32);
    });
  }
});

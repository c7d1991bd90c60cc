import assert from "node:assert/strict";
import { Decimal } from "../../modules/base/decimal.js";
import { DAY, HOUR, MINUTE } from "../../modules/base/time.js";
import { consumption } from "../../modules/billing/consumption.js";
import { PERIODS } from "../../modules/logger/history/periods.js";
import { found, Logbook, volume } from "../logger/history/logbook.js";

describe("consumption", () => {
  let book;
  let source;
  const begin = (time, options) => {
    book = new Logbook({ time, ...options });
    source = book.addPhysicalMeter();
  };
  /** One reading per hour from now. Undefined is a read that failed. */
  const hourly = (values, more) => {
    for (const value of values) {
      if (value !== undefined) book.history.append(source, [volume(value, more)]);
      book.clock.pass(HOUR);
    }
  };
  /** Each period as its amount and notes, with ~ before one that is not complete. */
  const amounts = (name, from, count) => {
    const period = PERIODS[name];
    const first = period.index(book.zone, book.utc(from));
    const query = {
      sources: book.history.withPredecessors(source),
      series: volume(0),
      period,
      first,
      end: first + count,
    };
    return found(consumption(book.history, book.zone, query)).map(({ amount, complete, notes }) => {
      return [`${amount && !complete ? "~" : ""}${amount}`, ...notes].join(" ");
    });
  };

  it("is exact to the last digit", () => {
    begin("2026-01-01");
    hourly(["0.1", "0.3", "1000.301"]);
    assert.deepEqual(amounts("hour", "2026-01-01", 2), ["0.2", "1000.001"]);
  });

  it("follows the local days and months, and the hours, days and months add up alike", () => {
    begin("2026-03-01");
    book.logUntil(source, "2026-05-01", HOUR);
    assert.deepEqual(amounts("day", "2026-03-28", 3), ["24", "23", "24"]);
    assert.deepEqual(amounts("month", "2026-03", 2), [`${31 * 24 - 1}`, `${30 * 24}`]);
    assert.deepEqual(amounts("hour", "2026-03-29", 23), Array(23).fill("1"));
  });

  it("has local hours in a zone that is half an hour off UTC", () => {
    begin("2026-01-01", { zone: "IST-5:30" });
    book.logUntil(source, "2026-01-01T02:00", 15 * MINUTE);
    assert.deepEqual(amounts("hour", "2026-01-01", 3), ["4", "4", "null"]);
  });

  it("takes readings that come some minutes after the hour for those of the hour", () => {
    begin("2026-01-01T00:09");
    hourly([0, 5, 7]);
    assert.deepEqual(amounts("hour", "2026-01-01", 2), ["5", "2"]);
  });

  it("is zero for a meter that stands still", () => {
    begin("2026-01-01");
    hourly([5, 5]);
    assert.deepEqual(amounts("hour", "2026-01-01", 1), ["0"]);
  });

  for (const [what, missing] of [
    ["a failed read", undefined],
    ["an invalid value", null],
  ]) {
    it(`leaves a gap at ${what}, and books it neither to the next hour nor out of the day`, () => {
      begin("2026-01-01");
      hourly([0, 1, missing, 30, 31]);
      assert.deepEqual(amounts("hour", "2026-01-01", 4), ["1", "null", "null", "1"]);
      assert.deepEqual(amounts("day", "2026-01-01", 1), ["~31"]);
    });
  }

  it("leaves silent days empty, marks those around them, and still has the whole month", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-10T06:00", HOUR);
    book.passTo(book.utc("2026-01-13T14:00"));
    book.logUntil(source, "2026-02-01", HOUR, 12 * 24 + 14);
    assert.deepEqual(amounts("day", "2026-01-09", 6), ["24", "~6", "null", "null", "~10", "24"]);
    assert.deepEqual(amounts("month", "2026-01", 1), [`${31 * 24}`]);
  });

  describe("over a fall of the counter", () => {
    const rollover = { rollover: new Decimal(1n, 5) };

    it("counts a rollover, in the hour, the day and the month", () => {
      begin("2026-01-01");
      hourly(["99990", "99999.5", "2", "10"], rollover);
      assert.deepEqual(amounts("hour", "2026-01-01", 3), ["9.5", "2.5 rollover", "8"]);
      for (const period of ["day", "month"]) assert.deepEqual(amounts(period, "2026-01-01", 1), ["~20 rollover"]);
    });

    it("counts every rollover of a month", () => {
      begin("2026-01-01");
      hourly(
        Array.from({ length: 31 * 24 + 1 }, (_, hour) => (hour * 300) % 100_000),
        rollover,
      );
      assert.deepEqual(amounts("month", "2026-01", 1), [`${31 * 24 * 300} rollover`]);
    });

    it("does not call a month complete that had more rollovers than are kept", () => {
      begin("2026-01-01");
      hourly(
        Array.from({ length: 31 * 24 + 1 }, (_, hour) => (hour * 2000) % 100_000),
        rollover,
      );
      assert.match(amounts("month", "2026-01", 1)[0], /^~/);
    });

    for (const [what, values] of [
      ["16 bits", [65530, 4]],
      ["32 bits with a sign", ["2147483.645", "-2147483.641"]],
      ["eight digits of a binary counter", [99999995, 5]],
    ]) {
      it(`knows a rollover at ${what} without being told`, () => {
        begin("2026-01-01");
        hourly(values);
        assert.deepEqual(amounts("hour", "2026-01-01", 1), [`${typeof values[0] === "string" ? 0.01 : 10} rollover`]);
      });
    }

    it("does not take a reset for a rollover, and counts on from the new value", () => {
      begin("2026-01-01");
      hourly([60000, 60005, 0, 3, 70000], rollover);
      assert.deepEqual(amounts("hour", "2026-01-01", 3), ["5", "null reset", "3"]);
      assert.deepEqual(amounts("month", "2026-01", 1), ["~70005 reset"]);
    });

    it("does not book the whole counter when a meter says 0 for a moment", () => {
      begin("2026-01-31T22:00");
      hourly([5000, 5001, 0, 5003, 5004]);
      assert.deepEqual(amounts("hour", "2026-01-31T22:00", 4), ["1", "null", "null", "1"]);
      assert.deepEqual(amounts("month", "2026-01", 2), ["~1", "~3"]);
    });

    it("does not book the whole counter when the zeros began long before the periods asked for", () => {
      begin("2026-01-01");
      hourly([5000, ...Array(64 * 24).fill(0), 5003, 5004]);
      assert.deepEqual(amounts("hour", "2026-03-06", 2), ["null", "1"]);
      assert.deepEqual(amounts("day", "2026-03-06", 1), ["~1"]);
      assert.deepEqual(amounts("month", "2026-03", 1), ["~1"]);
    });

    it("counts from zero when a counter that was reset starts after a long rest", () => {
      begin("2026-01-01");
      hourly([5000, ...Array(48).fill(0), 3, 4]);
      assert.deepEqual(amounts("hour", "2026-01-03", 2), ["3", "1"]);
    });
  });

  it("has the month up to the day when a counter lost its value for good", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-20", HOUR);
    book.clock.pass(HOUR);
    hourly(Array(20 * 24).fill(null));
    assert.deepEqual(amounts("month", "2026-01", 1), [`~${19 * 24}`]);
  });

  it("leaves out the jump of a counter that was rewritten upwards, over a restart too", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-10T12:00", 15 * MINUTE);
    book.history.markRewritten(source);
    book.restart(book.utc("2026-01-10T12:15"));
    book.logUntil(source, "2026-02-01", 15 * MINUTE, 50_000);
    assert.deepEqual(amounts("hour", "2026-01-10T12:00", 1), ["3 rewritten"]);
    assert.deepEqual(amounts("day", "2026-01-10", 1), ["95 rewritten"]);
    assert.deepEqual(amounts("month", "2026-01", 1), [`${31 * 96 - 1} rewritten`]);
  });

  it("adds up the old meter and the new, without the step between them", () => {
    begin("2026-01-01");
    book.logUntil(source, "2026-01-10T12:00", HOUR, 7000);
    source = book.addPhysicalMeter(1, { id: "00000002", replaces: source });
    book.clock.pass(HOUR);
    book.logUntil(source, "2026-02-01", HOUR, 90_000);
    assert.deepEqual(amounts("day", "2026-01-09", 3), ["24", "23 exchanged", "24"]);
    assert.deepEqual(amounts("month", "2026-01", 1), [`${31 * 24 - 1} exchanged`]);
  });

  it("does not add an old meter's MJ to a new one's kWh", () => {
    begin("2026-01-01");
    hourly([0, 36], { unit: "MJ" });
    source = book.addPhysicalMeter(1, { replaces: source });
    hourly([0, 1]);
    assert.deepEqual(amounts("hour", "2026-01-01", 3), ["null", "null", "1"]);
  });

  it("has the days that went by without a clock", () => {
    begin(null);
    hourly(Array.from({ length: 74 }, (_, hour) => hour));
    book.setClock("2026-01-04T12:00");
    hourly([74]);
    assert.deepEqual(amounts("day", "2026-01-01", 4), ["~14", "24", "24", "~12"]);
  });

  describe("when the clock jumps", () => {
    for (const wrong of ["2026-01-10", "2026-01-31T20:00", "2026-02-20", "2026-03-02", "2036-01-01"]) {
      it(`keeps the months right after a day at ${wrong}`, () => {
        begin("2026-01-01");
        book.logUntil(source, "2026-02-10", HOUR);
        book.setClock(wrong);
        hourly(Array.from({ length: 23 }, (_, hour) => 40 * 24 + 1 + hour));
        book.setClock("2026-02-11");
        book.logUntil(source, "2026-03-10", HOUR, 41 * 24);
        assert.deepEqual(amounts("month", "2026-01", 3), [`${31 * 24}`, `${28 * 24}`, `~${9 * 24}`]);
        assert.deepEqual(amounts("day", "2026-01-10", 1), ["24"]);
        assert.deepEqual(amounts("day", "2026-02-20", 1), ["24"]);
      });
    }

    // The counter rises by one in each true hour, of which May has 744.
    for (const [what, leaves, shows, hours, restarts] of [
      ["jumps over the month's end", "2026-05-29T23:00", "2026-06-01T23:00", 4, false],
      ["jumps over the month's end, and only a restart corrects it", "2026-05-29T23:00", "2026-06-01T01:00", 4, true],
      ["runs through the month's end too early", "2026-05-20T12:00", "2026-05-30T20:00", 60, false],
      ["runs through the month's end again", "2026-06-05T12:00", "2026-05-30T20:00", 60, false],
    ]) {
      it(`ends May where June begins, at the true midnight, if it ${what}`, () => {
        begin("2026-05-01");
        const start = book.clock.utc();
        const trueHour = (utc) => (utc - start) / HOUR;
        book.logUntil(source, leaves, HOUR);
        const back = book.utc(leaves) + (hours + 1) * HOUR;
        book.setClock(shows);
        book.clock.pass(HOUR / 2);
        hourly(Array.from({ length: hours }, (_, hour) => trueHour(book.utc(leaves)) + hour + 1));
        book.clock.pass(HOUR / 2);
        if (restarts) book.restart(back);
        else book.setClock(book.zone.iso(back));
        book.logUntil(source, "2026-07-01", HOUR, trueHour(back));
        assert.deepEqual(amounts("month", "2026-05", 2), ["744", "720"]);
        assert.deepEqual(amounts("day", "2026-05-31", 3), ["24", "24", "24"]);
        assert.deepEqual(amounts("hour", "2026-05-31T22:00", 4), ["1", "1", "1", "1"]);
      });
    }

    it("keeps the months and days of a summer in which it was an hour wrong", () => {
      begin("2026-04-01");
      book.logUntil(source, "2026-04-10", HOUR);
      book.setClock("2026-04-10T01:00");
      book.logUntil(source, "2026-07-10T01:00", HOUR, 9 * 24);
      book.setClock("2026-07-10");
      assert.deepEqual(amounts("month", "2026-05", 2), ["744", "720"]);
      assert.deepEqual(amounts("day", "2026-05-31", 1), ["24"]);
      assert.deepEqual(amounts("hour", "2026-05-31", 1), ["null"]);
    });

    it("does not fill in a month-end with a reading that was dated wrongly", () => {
      begin("2026-01-01");
      book.logUntil(source, "2026-01-20", HOUR);
      book.setClock("2026-02-01");
      hourly([19 * 24]);
      book.setClock("2026-01-20T01:00");
      book.logUntil(source, "2026-01-31T20:00", HOUR, 19 * 24 + 1);
      book.restart(null);
      hourly(Array.from({ length: 8 }, (_, hour) => 31 * 24 - 3 + hour));
      book.setClock("2026-02-01T05:00");
      book.logUntil(source, "2026-03-01", HOUR, 31 * 24 + 5);
      assert.deepEqual(amounts("month", "2026-01", 2), ["744", "672"]);
    });

    it("loses nothing and counts nothing twice when it is set back over midnight by two minutes", () => {
      begin("2026-01-01");
      book.logUntil(source, "2026-01-02T00:01", MINUTE);
      book.setClock("2026-01-01T23:59");
      book.logUntil(source, "2026-01-03", MINUTE, 1442);
      const [first, second] = amounts("day", "2026-01-01", 2).map(Number);
      assert.deepEqual([first, second], [DAY / MINUTE, DAY / MINUTE + 3]);
    });
  });
});

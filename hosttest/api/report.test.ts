import assert from "node:assert/strict";
import { DAY } from "../../modules/base/time.js";
import { power, volume } from "../logger/history/logbook.js";
import { Site } from "./site.js";

describe("GET /api/report", () => {
  let site;
  beforeEach(() => {
    site = new Site();
  });

  it("has last month's counters of whole, exchanged, silent, unread and removed meters", async () => {
    const [whole, old, silent] = [site.install(1), site.install(2), site.install(3)];
    site.meters.add({ address: 4, name: "Flat 4" });
    const removed = site.addPhysicalMeter(9);
    let second = old;
    for (let day = 0; day < 34; day++) {
      if (day === 10) second = site.install(2, { id: "00000022" });
      if (day === 21) site.history.updatePhysicalMeter(removed, { ...site.history.physicalMeter(removed), meter: 0 });
      site.history.append(whole, [volume(`${100 + day}.5`), power(7)]);
      site.history.append(second, [volume(day < 10 ? 500 + day : day - 10)]);
      if (day < 15) site.history.append(silent, [volume(300 + day)]);
      if (day < 21) site.history.append(removed, [volume(900 + day)]);
      site.clock.pass(DAY);
    }
    const { month, rows } = await site.json("/api/report");
    assert.equal(month, "2026-01");
    assert.deepEqual(
      rows.map((row) => [
        row.meter,
        row.id,
        row.start,
        row.end,
        row.endTime?.slice(5, 10),
        row.consumption,
        row.complete,
        ...row.notes,
      ]),
      [
        [1, "00000001", 100.5, 131.5, "02-01", 31, true],
        [2, "00000002", 500, 509, "01-10", 9, false, "exchanged"],
        [2, "00000022", 0, 21, "02-01", 21, false, "exchanged"],
        [3, "00000003", 300, 314, "01-15", 14, false],
        [4, null, null, null, undefined, null, false],
        [null, "00000009", 900, 920, "01-21", 20, false],
      ],
    );
    site.meters.update(1, { building: "House A", flat: "1; left" });
    assert.equal(
      (await site.rows("/api/report.csv?dialect=de"))[0],
      '1;Flat 1;"=""00000001""";SIW;water;volume;m³;2026-01-01T00:00:00+01:00;100,5;2026-02-01T00:00:00+01:00;131,5;31;yes;;31;read;100,5;read;131,5;read;;House A;"1; left"',
    );
    const february = await site.json("/api/report?month=2026-02");
    assert.deepEqual(
      february.rows.map(({ meter, end }) => [meter, end]),
      [
        [1, 133.5],
        [2, 23],
        [3, null],
        [4, null],
      ],
    );
  });

  describe("after a mistaken exchange was undone", () => {
    const january = async (afterReturn) => {
      const first = site.install(1);
      site.history.markRewritten(first);
      site.log(first, "2026-01-01", volume(100));
      site.log(first, "2026-01-10", volume(110));
      const mistaken = site.install(1, { id: "00000099" });
      site.log(mistaken, "2026-01-11", volume(5000));
      const again = site.install(1, { replaces: first, ...afterReturn });
      site.history.discard(mistaken);
      site.log(again, "2026-01-12", volume(115));
      site.log(again, "2026-02-01", volume(140));
      const { rows } = await site.json("/api/report");
      const { periods } = await site.json("/api/meters/1/consumption?period=month&from=2026-01&to=2026-02");
      assert.deepEqual([periods[0].value, periods[0].notes], [rows[0].consumption, rows[0].notes]);
      return rows.map(({ id, start, end, consumption, notes }) => [id, start, end, consumption, ...notes]);
    };

    it("has one row, with what was used meanwhile and without a note", async () => {
      assert.deepEqual(await january(), [["00000001", 100, 140, 40]]);
    });

    it("leaves out the step if the pulse weight was changed meanwhile", async () => {
      assert.deepEqual(await january({ scale: "1 m³ 10" }), [["00000001", 100, 140, 35, "rewritten"]]);
    });
  });

  it("has every counter once, and so has the list of series, however many the meter has had", async () => {
    const source = site.install(1);
    const keys = Array.from({ length: 60 }, (_, index) => `volume_${(index * 37) % 60}`);
    for (let start = 0; start < keys.length; start += 15) {
      site.history.markRewritten(source);
      site.log(source, `2026-01-${10 + start / 15}`, ...keys.slice(start, start + 15).map((key) => volume(1, { key })));
    }
    const sortedKeys = (items) => items.map(({ key }) => key).sort();
    assert.deepEqual(sortedKeys((await site.json("/api/report?month=2026-01")).rows), keys.toSorted());
    assert.deepEqual(sortedKeys(await site.json("/api/meters/1/series")), keys.toSorted());
  });

  it("gives the values of a meter without a counter, and no consumption", async () => {
    const source = site.install(1);
    site.log(source, "2026-01-01", power(9));
    site.log(source, "2026-02-01", power(4));
    const [{ key, end, consumption, complete }] = (await site.json("/api/report")).rows;
    assert.deepEqual([key, end, consumption, complete], ["power", 4, null, true]);
  });
});

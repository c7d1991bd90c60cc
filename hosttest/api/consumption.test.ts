import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import { power, volume } from "../logger/history/logbook.js";
import { Site } from "./site.js";

describe("GET /api/meters/{number}/consumption and /series", () => {
  let site;
  beforeEach(() => {
    site = new Site();
  });

  it("gives the first counter's last 31 days, of which the running one is not complete", async () => {
    site.logUntil(site.install(1), "2026-01-02T23:00", HOUR);
    const { key, unit, period, periods } = await site.json("/api/meters/1/consumption");
    assert.deepEqual([key, unit, period, periods.length], ["volume", "m³", "day", 31]);
    assert.deepEqual(periods.slice(-3), [
      {
        start: "2025-12-31T00:00:00+01:00",
        end: "2026-01-01T00:00:00+01:00",
        value: null,
        complete: false,
        notes: [],
      },
      { start: "2026-01-01T00:00:00+01:00", end: "2026-01-02T00:00:00+01:00", value: 24, complete: true, notes: [] },
      { start: "2026-01-02T00:00:00+01:00", end: "2026-01-03T00:00:00+01:00", value: 23, complete: false, notes: [] },
    ]);
  });

  it("describes a counter in the unit that it had last, even if it had that one before", async () => {
    const source = site.install(1);
    for (const [day, unit] of ["m³", "kWh", "m³"].entries()) {
      site.log(source, `2026-01-0${day + 2}`, volume(day, { unit }));
    }
    const series = await site.json("/api/meters/1/series");
    assert.deepEqual(
      series.map(({ key, unit }) => [key, unit]),
      [["volume", "m³"]],
    );
  });

  it("adds up a counter that is no longer logged in the unit that it had last", async () => {
    const source = site.install(1);
    site.log(source, "2026-01-02", volume(1, { unit: "m³" }));
    site.log(source, "2026-01-03", volume(2, { unit: "kWh" }));
    site.log(source, "2026-01-04", power(5));
    assert.equal((await site.json("/api/meters/1/consumption?key=volume")).unit, "kWh");
  });

  it("still knows a counter that is no longer logged", async () => {
    const source = site.install(1);
    site.logUntil(source, "2026-01-02", HOUR);
    site.log(source, "2026-01-02T01:00", power(5));
    const series = await site.json("/api/meters/1/series");
    assert.deepEqual(
      series.map(({ key, counter }) => [key, counter]),
      [
        ["volume", true],
        ["power", false],
      ],
    );
    const { periods } = await site.json("/api/meters/1/consumption?key=volume&from=2026-01-01&to=2026-01-02");
    assert.deepEqual(
      periods.map(({ value }) => value),
      [24],
    );
  });
});

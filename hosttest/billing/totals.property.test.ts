// Plays random years against a simulated place in a building, and holds the reports against what was really used.

import assert from "node:assert/strict";
import fc from "fast-check";
import { Decimal } from "../../modules/base/decimal.js";
import { DAY, HOUR, MINUTE } from "../../modules/base/time.js";
import { Report } from "../../modules/billing/report.js";
import { MeterList } from "../../modules/logger/meters/list.js";
import { Site } from "../api/site.js";
import { found, volume } from "../logger/history/logbook.js";

const DAYS = 400;
/** Six digits, in litres. A month's use stays below the tenth of this that a rollover is known by. */
const RANGE = 1_000_000;
const POLL = 6 * HOUR;

const day = fc.integer({ min: 1, max: DAYS - 1 });
const counterStart = fc.oneof(fc.nat(RANGE - 1), fc.integer({ min: RANGE - 40_000, max: RANGE - 1 }));
const events = fc.array(
  fc.oneof(
    fc.record({ day, silence: fc.integer({ min: 1, max: 280 }) }),
    fc.record({ day, exchange: counterStart }),
    fc.record({ day, wrongClock: fc.constantFrom(-400 * DAY, -3 * DAY, 2 * DAY, 45 * DAY, 800 * DAY) }),
    fc.record({ day, drift: fc.integer({ min: -4, max: 4 }) }),
    fc.record({ day, restart: fc.constant(true) }),
  ),
  { maxLength: 12 },
);
const years = fc.record({
  events,
  start: counterStart,
  litres: fc.array(fc.nat(60), { minLength: 1, maxLength: 9 }),
  storesMonthEnds: fc.boolean(),
  cuts: fc.uniqueArray(fc.oneof(day, fc.constantFrom(31, 59, 181, 365)), { minLength: 1, maxLength: 5 }),
});

const cubicMetres = (litres) => new Decimal(BigInt(litres), -3);
const litresOf = (value) => Number(value?.coefficientAt(-3) ?? 0);

/** Returns the site, and for each physical meter its readings: the true time and what it had counted by then. */
function play({ events, start, litres, storesMonthEnds }) {
  const site = new Site({ time: "2026-01-01" });
  const origin = site.clock.utc();
  const meters = [];
  const install = (counter) => {
    const id = String(meters.length + 1).padStart(8, "0");
    meters.push({ id, source: site.install(1, { id }), counter, used: 0, readings: [], monthEnds: [], all: [] });
  };
  const record = ({ counter, used }) =>
    volume(`${cubicMetres((counter + used) % RANGE)}`, { rollover: cubicMetres(RANGE) });
  const shiftClock = (by) => {
    site.clock.setUtc(site.clock.utc() + by);
    site.history.clockChanged();
  };
  const restart = () => {
    site.restart();
    site.meters = new MeterList(site.store.documents, () => {});
    Array.from(site.meters.load());
  };
  install(start);
  let silentUntil = 0;
  let wrongClocks = 0;
  for (let poll = 0; poll <= (DAYS * DAY) / POLL; poll++) {
    const days = Math.floor((poll * POLL) / DAY);
    // The polls follow the local midnight, as the schedule does.
    const utc = site.zone.dayStart(site.zone.dayOf(origin) + days) + ((poll * POLL) % DAY);
    site.passTo(utc);
    const meter = meters.at(-1);
    meter.used += litres[poll % litres.length];
    meter.all.push([utc, meter.used]);
    if (utc === site.zone.monthStart(site.zone.monthOf(utc))) meter.monthEnds.push([utc, record(meter).value]);
    if (poll < silentUntil) continue;
    site.history.append(meter.source, [record(meter)]);
    meter.readings.push([utc, meter.used]);
    for (const [time, value] of storesMonthEnds ? meter.monthEnds.splice(0) : []) {
      site.history.stored.append({ ...found(site.history.searchLatest(meter.source))[0], values: [value] }, time);
    }
    for (const event of events.filter(({ day }) => day * DAY + POLL === poll * POLL)) {
      if (event.silence) silentUntil = poll + event.silence;
      if (event.exchange !== undefined && meter === meters.at(-1)) install(event.exchange);
      if (event.restart) restart();
      if (event.drift) shiftClock(event.drift * MINUTE);
      if (event.wrongClock && wrongClocks++ < 8) {
        site.clock.pass(HOUR);
        shiftClock(event.wrongClock);
        site.clock.pass(MINUTE);
        site.history.append(meter.source, [record(meter)]);
        shiftClock(-event.wrongClock);
      }
    }
  }
  return { site, origin, meters: meters.filter(({ readings }) => readings.length) };
}

describe("the totals of random years with silences, exchanges, rollovers and clock changes", () => {
  it("add up to each counter's advance, and are the true ones unless they are marked", () => {
    const bases = new Set();
    fc.assert(
      fc.property(years, (year) => {
        const { site, origin, meters } = play(year);
        const { history, zone } = site;
        const edges = [0, ...year.cuts.toSorted((one, other) => one - other), DAYS].map((days) =>
          zone.dayStart(zone.dayOf(origin) + days),
        );
        const report = (from, to) =>
          found(new Report({ history, meters: site.meters, zone, now: site.clock.utc() }, { from, to }).rows());
        const whole = report(edges[0], edges.at(-1));
        const parts = edges.slice(1).map((to, index) => report(edges[index], to));
        for (const { id, readings, all } of meters) {
          const rowIn = (rows) => rows.find((row) => row.id === id && row.key);
          const sum = parts.reduce((litres, rows) => litres + litresOf(rowIn(rows)?.total), 0);
          assert.equal(sum, litresOf(rowIn(whole)?.total));
          assert.equal(sum, readings.at(-1)[1] - readings[0][1]);
          // The least and the most that the meter can have counted at a boundary.
          const limits = (utc, basis) => {
            const known = basis === "stored" ? all : readings;
            const before = known.findLast(([time]) => time <= utc) ?? known[0];
            return [before[1], (known.find(([time]) => time >= utc) ?? before)[1]];
          };
          parts.map(rowIn).forEach((row, index) => {
            if (!row?.total) return;
            bases.add(row.basis);
            const start = limits(edges[index], row.startBasis);
            const end = limits(edges[index + 1], row.endBasis);
            const total = litresOf(row.total);
            assert.ok(total >= end[0] - start[1] && total <= end[1] - start[0]);
            for (const [utc, basis] of [
              [edges[index], row.startBasis],
              [edges[index + 1], row.endBasis],
            ]) {
              if (utc < readings[0][0] || utc > readings.at(-1)[0]) continue;
              const isStored = year.storesMonthEnds && utc === zone.monthStart(zone.monthOf(utc));
              const isRead = readings.some(([time]) => time === utc);
              assert.equal(basis, isRead ? "read" : isStored ? "stored" : "estimated");
            }
          });
        }
      }),
      { numRuns: Number(process.env.RUNS ?? 30) },
    );
    assert.ok(bases.has("read") && bases.has("estimated"), `Only ${[...bases]} occurred.`);
  });
});

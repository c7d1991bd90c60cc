import assert from "node:assert/strict";
import { DAY, HOUR } from "../../modules/base/time.js";
import { Site, START } from "./site.js";
import { Truth } from "./truth.js";

const DAYS = Number(process.env.SOAK_DAYS ?? 14);
const SEED = Number(process.env.SOAK_SEED ?? 1);
/** Less than the readings reach back, so that each is seen before it is evicted. */
const DAYS_BETWEEN_EXPORTS = 30;
/** How far from a period's boundary a reading may be and still stand for it. */
const TOLERANCE = { hour: HOUR / 2, day: 3 * HOUR, month: DAY };

const named = ({ id, time, uptime, key, value }) => `${id} ${time ? Date.parse(time) : `+${uptime}`} ${key} ${value}`;
const equalAmounts = (one, other) => Math.abs(one - other) < 1e-6;

describe(`a mixed site through ${DAYS} days of faults, seed ${SEED}`, function () {
  this.timeout(60_000 + DAYS * 5000);
  const site = new Site(SEED);
  const { board } = site;
  /** Every row that an export has ever shown, by tier. */
  const seen = { readings: new Map(), daily: new Map(), monthly: new Map() };
  let truth;
  let meters;

  before(async () => {
    await site.commission();
    for (let day = 0; day < DAYS; day += DAYS_BETWEEN_EXPORTS) {
      await site.live(
        (START + Math.min(DAYS, day + DAYS_BETWEEN_EXPORTS) * DAY - site.world.utc()) / DAY,
        DAYS < 60 ? 20 : 120,
      );
      for (const tier in seen)
        for (const row of await board.json("GET", `/api/history?tier=${tier}`)) seen[tier].set(named(row), row);
    }
    truth = new Truth(site.answerLog);
    meters = await board.json("GET", "/api/meters?records=none");
  });

  after(() => {
    const values = Object.entries(seen).map(([tier, rows]) => `${rows.size} ${tier}`);
    if (process.env.SOAK_DAYS) console.log(`Values compared: ${values.join(", ")}. Faults:`, site.faultCounts);
  });

  /** The ids that have stood at a meter's place in the list. */
  const idsAt = (number) => [
    ...new Set([...seen.readings.values()].filter(({ meter }) => meter === number).map(({ id }) => id)),
  ];
  const answerOf = (row) => truth.answersAt(row.id, row).find(({ values }) => values[row.key] === row.value);

  it("meets every kind of fault, and ends with all meters answering", () => {
    assert.equal(Object.keys(site.faultCounts).length, 8);
    // A daily meter that was silent for long is looked for again at the next midnight.
    const justRewired = ({ id }) => site.outages.some((out) => out.id === id && out.to > site.world.utc() - DAY);
    assert.deepEqual(
      meters.filter((meter) => meter.health.age > 26 * 3600 && !(meter.interval === 86400 && justRewired(meter))),
      [],
    );
  });

  it("stores only values that the right meter held at that time", () => {
    for (const tier in seen) {
      assert.ok(seen[tier].size >= meters.length, tier);
      for (const row of seen[tier].values()) assert.ok(answerOf(row), JSON.stringify(row));
    }
    assert.ok([...seen.readings.values()].some(({ time }) => time === null));
  });

  it("has a reading for nearly every hour with power", () => {
    const booked = new Set(
      [...seen.readings.values()].map((row) => `${row.id} ${Math.floor(answerOf(row).at / HOUR)}`),
    );
    const { id } = meters[0];
    const hours = Array.from({ length: DAYS * 24 - 1 }, (_, index) => Math.ceil(START / HOUR) + index);
    // A meter that was silent for long is looked for only every four hours.
    const isOut = (hour) =>
      site.outages.some(
        (out) =>
          (out.id ?? id) === id && out.from < (hour + 1) * HOUR && out.to + (out.id ? 4 * HOUR : 0) > hour * HOUR,
      );
    const missed = hours.filter((hour) => !isOut(hour) && !booked.has(`${id} ${hour}`));
    assert.ok(missed.length <= hours.length / 100, `${missed.length} of ${hours.length}`);
  });

  it("keeps every daily and month-end value that it has ever shown", async () => {
    for (const tier of ["daily", "monthly"]) {
      const kept = new Set((await board.json("GET", `/api/history?tier=${tier}`)).map(named));
      assert.deepEqual(
        [...seen[tier].keys()].filter((row) => !kept.has(row)),
        [],
      );
    }
  });

  it("exports as CSV what it serves as JSON", async () => {
    const rows = await board.json("GET", "/api/history");
    const lines = (await board.text("GET", "/api/export.csv?dialect=plain")).trimEnd().split("\r\n").slice(1);
    assert.equal(lines.length, rows.length);
    for (const [index, { time, id, key, value }] of rows.entries()) {
      const cells = lines[index].split(",");
      assert.deepEqual([cells[0], cells[3], cells[6], cells[8]], [time ?? "", id, key, String(value ?? "")]);
    }
  });

  it("delivers every reading to the broker, and no value that a meter did not hold", () => {
    const rows = site.delivered.flatMap(({ identity, time, values }) =>
      Object.entries(values).map(([key, { value }]) => ({ id: identity.split("-")[1], time, key, value })),
    );
    const withoutClock = new Map(
      Array.from(site.answerLog, ([id, all]) => [id, all.filter(({ offset }) => offset === undefined)]),
    );
    for (const row of rows) {
      const answers = row.time ? truth.answersAt(row.id, row) : withoutClock.get(row.id);
      assert.ok(
        answers.some(({ values }) => values[row.key] === row.value),
        JSON.stringify(row),
      );
    }
    // A reading that is sent before the clock is known goes without its time.
    const delivered = new Set(rows.map((row) => named({ ...row, uptime: 0 })));
    const missing = [...seen.readings.values()].filter(
      (row) => !delivered.has(named({ ...row, uptime: 0 })) && !delivered.has(named({ ...row, time: null, uptime: 0 })),
    );
    assert.deepEqual(missing, []);
  });

  it("reports for each month what each meter counted between the two readings that it names", async () => {
    let complete = 0;
    for (
      let month = new Date(START);
      month < site.world.utc();
      month = new Date(Date.UTC(month.getUTCFullYear(), month.getUTCMonth() + 1))
    ) {
      for (const row of (await board.json("GET", `/api/report?month=${month.toISOString().slice(0, 7)}`)).rows) {
        if (row.consumption === null) continue;
        const start = answerOf({ ...row, time: row.startTime, value: row.start });
        const end = answerOf({ ...row, time: row.endTime, value: row.end });
        assert.ok(start && end && equalAmounts(row.consumption, end.total - start.total), JSON.stringify(row));
        if (row.complete) complete++;
        if (row.complete) assertCovers(row, start.at, end.at, month);
      }
    }
    assert.ok(complete >= (Math.floor(DAYS / 31) - 2) * (meters.length - 2));
  });

  /** In true time, too: a wrong clock must not shorten a month that is called complete. */
  function assertCovers(row, from, to, month) {
    const next = Date.UTC(month.getUTCFullYear(), month.getUTCMonth() + 1);
    const slack = TOLERANCE.month + 2 * HOUR;
    assert.ok(Math.abs(from - month) <= slack && Math.abs(to - next) <= slack, JSON.stringify(row));
  }

  for (const period of ["hour", "day", "month"]) {
    it(`gives as each ${period}'s consumption what was counted, across rollovers and exchanges`, async () => {
      const from = new Date(period === "hour" ? Math.max(START, site.world.utc() - 14 * DAY) : START).toISOString();
      let complete = 0;
      for (const { number } of meters) {
        const ids = idsAt(number);
        for (const entry of (await board.json("GET", `/api/meters/${number}/consumption?period=${period}&from=${from}`))
          .periods) {
          if (entry.value === null) continue;
          if (entry.complete) complete++;
          const [least, most] = countedWithin(ids, Date.parse(entry.start), Date.parse(entry.end), TOLERANCE[period]);
          const fits =
            entry.value <= most + 1e-6 &&
            entry.value >= (entry.complete && !entry.notes.includes("exchanged") ? least : 0) - 1e-6;
          assert.ok(fits, `Meter ${number} counted ${least} to ${most}: ${JSON.stringify(entry)}`);
        }
      }
      assert.ok(
        complete >= { hour: 1500, day: DAYS * 5, month: Math.floor(DAYS / 31) - 2 }[period],
        `${complete} complete`,
      );
    });
  }

  /** The least and the most that the meters counted from an answer near the start to one near the end. */
  function countedWithin(ids, start, end, tolerance) {
    const totals = (id, from, to) => truth.answersWithin(id, from, to).map(({ total }) => total);
    let least = 0;
    let most = 0;
    for (const id of ids) {
      const all = totals(id, start - tolerance, end + tolerance);
      if (all.length) most += Math.max(...all) - Math.min(...all);
      const [first, last] = [start, end].map((boundary) => totals(id, boundary - tolerance, boundary + tolerance));
      if (first.length && last.length) least += Math.max(0, Math.min(...last) - Math.max(...first));
    }
    return [least, most];
  }
});

import assert from "node:assert/strict";
import fc from "fast-check";
import { Decimal } from "../../../modules/base/decimal.js";
import { DAY, HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { SimulatedFlash } from "../../../simulator/flash.js";
import { found, Logbook, power, volume } from "./logbook.js";

const small = () => new Logbook({ flash: new SimulatedFlash(32, 512) });

describe("the history", () => {
  it("gives back any sequence of values with every digit, also after a restart", () => {
    const coefficient = fc.oneof(
      fc.bigInt(-300n, 300n),
      fc.bigInt(-(2n ** 32n), 2n ** 32n),
      fc.bigInt(-(2n ** 130n), 2n ** 130n),
    );
    const decimal = fc.tuple(coefficient, fc.oneof(fc.constant(-3), fc.integer({ min: -45, max: 38 })));
    const value = fc.option(decimal.map(([digits, exponent]) => new Decimal(digits, exponent).toString()));
    const reading = fc.tuple(fc.nat(1), fc.nat(100_000), fc.array(value, { minLength: 3, maxLength: 4 }));
    const check = fc.property(fc.array(reading, { size: "medium" }), (readings) => {
      const book = new Logbook({ flash: new SimulatedFlash(64) });
      const sources = [book.addPhysicalMeter(1), book.addPhysicalMeter(2)];
      const expected = readings.map(([meter, seconds, values]) => {
        book.clock.pass(seconds * SECOND);
        book.history.append(
          sources[meter],
          values.map((text, index) => ({ ...power(text), key: `v${index}` })),
        );
        return [sources[meter], book.clock.utc(), values];
      });
      book.restart();
      const texts = (values) => values.map((stored) => stored?.toString() ?? null);
      assert.deepEqual(
        book.samples("readings").map(({ source, utc, values }) => [source, utc, texts(values)]),
        expected,
      );
    });
    fc.assert(check, { numRuns: 20 });
  });

  it("tells a 64-bit counter from its neighbours, which a double cannot", () => {
    const book = new Logbook();
    const source = book.addPhysicalMeter();
    book.log(source, "2026-01-01T01:00", volume("9223372036854775.805"));
    book.log(source, "2026-01-01T02:00", volume("9223372036854775.807"));
    assert.deepEqual(book.lines("readings"), [
      "2026-01-01T01:00 9223372036854775.805",
      "2026-01-01T02:00 9223372036854775.807",
    ]);
  });

  it("takes 16 values with the longest keys, and keeps 300 meters apart", () => {
    const book = new Logbook();
    const sources = Array.from({ length: 300 }, (_, index) => book.addPhysicalMeter((index % 250) + 1));
    const record = (source) => (_, index) =>
      volume(source * 1e9 + index, { key: `${index}`.padEnd(120, "k"), name: "ä".repeat(200) });
    for (const source of [...sources, ...sources]) {
      book.history.append(source, Array.from({ length: 16 }, record(source)));
    }
    for (const source of [sources[0], sources[129], sources[299]]) {
      assert.deepEqual(
        book.samples("readings", source).map(({ values }) => values[15].toNumber()),
        [source * 1e9 + 15, source * 1e9 + 15],
      );
    }
  });

  it("keeps each value under its own key when the logged values change", () => {
    const book = new Logbook();
    const source = book.addPhysicalMeter();
    book.history.append(source, [volume(1), power(2)]);
    book.history.append(source, [power(3)]);
    const first = book.history.after(0);
    const pairs = ({ values }) => values.map(({ key, value, unit }) => `${key} ${value} ${unit}`);
    assert.deepEqual(pairs(first), ["volume 1 m³", "power 2 W"]);
    assert.deepEqual(pairs(book.history.after(first.position)), ["power 3 W"]);
  });

  it("drops the oldest of each tier first, and daily values and month-ends are kept longer than the readings", () => {
    const book = small();
    book.logUntil(book.addPhysicalMeter(), "2028-01-01", 4 * HOUR);
    const values = (tier) => book.samples(tier).map((sample) => sample.values[0].toNumber());
    const readings = values("readings");
    const last = 730 * 6;
    assert.deepEqual(
      readings,
      readings.map((_, index) => last - readings.length + 1 + index),
    );
    assert.ok(0 < values("daily")[0] && values("daily")[0] < readings[0]);
    assert.equal(book.lines("monthly")[0], "2026-01-01T00:00 0");
  });

  it("finds a range by time, with its start and without its end", () => {
    const book = small();
    book.logUntil(book.addPhysicalMeter(), "2026-01-20", HOUR);
    const range = { from: book.utc("2026-01-10T05:00"), to: book.utc("2026-01-10T07:00") };
    assert.deepEqual(book.lines("readings", undefined, range), ["2026-01-10T05:00 221", "2026-01-10T06:00 222"]);
  });

  it("continues a search whose sectors were evicted with what is left, and never with a reused sector", () => {
    const book = small();
    const source = book.addPhysicalMeter();
    book.logUntil(source, "2026-01-02", MINUTE);
    const search = book.history.search("readings", source);
    const first = search.next().value;
    book.clock.pass(MINUTE);
    book.logUntil(source, "2026-01-02T20:00", MINUTE, 1441);
    const oldest = book.samples("readings")[0].values[0].toNumber();
    assert.ok(oldest > first.values[0].toNumber() + 1);
    const rest = found(search).map(({ values }) => values[0].toNumber());
    assert.deepEqual(
      rest,
      Array.from({ length: 1441 - oldest }, (_, index) => oldest + index),
    );
  });

  describe("as a backlog", () => {
    it("goes on from a saved position after a restart, across sectors, to the end", () => {
      const book = small();
      const source = book.addPhysicalMeter();
      book.history.append(source, [volume(-1)]);
      let position = JSON.parse(JSON.stringify(book.history.end()));
      book.logUntil(source, "2026-01-01T05:00", MINUTE);
      book.restart();
      for (let expected = 0; expected <= 300; expected++) {
        const next = book.history.after(position);
        assert.equal(next.values[0].value.toNumber(), expected);
        position = next.position;
      }
      assert.equal(book.history.after(position), undefined);
    });

    it("goes on with the oldest reading when those after the position were evicted", () => {
      const book = small();
      const position = book.history.end();
      book.logUntil(book.addPhysicalMeter(), "2026-01-04", MINUTE);
      const [oldest] = book.samples("readings");
      assert.ok(oldest.values[0].toNumber() > 0);
      assert.equal(book.history.after(position).utc, oldest.utc);
    });
  });

  describe("its catalog", () => {
    it("keeps a source's description and its count of rewrites over an update and a restart", () => {
      const book = new Logbook();
      const old = book.addPhysicalMeter(4);
      const source = book.addPhysicalMeter(4, { id: "0500023E", replaces: old });
      book.history.markRewritten(source);
      book.history.updatePhysicalMeter(source, { ...book.history.physicalMeter(source), name: "Küche", generation: 0 });
      book.restart();
      const { name, id, generation } = book.history.physicalMeter(source);
      assert.deepEqual({ name, id, generation }, { name: "Küche", id: "0500023E", generation: 1 });
      assert.deepEqual([...book.history.withPredecessors(source)], [old, source]);
    });

    it("forgets exchanged meters whose last sample has gone, so that it never fills up", () => {
      const book = new Logbook({ flash: new SimulatedFlash(400, 512) });
      const idle = book.addPhysicalMeter(2);
      let source;
      for (let exchange = 0; exchange < 1200; exchange++) {
        source = book.addPhysicalMeter(1, { id: String(exchange), identity: "", name: "", replaces: source });
        book.history.append(
          source,
          Array.from({ length: 6 }, (_, index) => volume(`${exchange}${"7".repeat(60)}`, { key: `v${index}` })),
        );
      }
      assert.equal(book.history.physicalMeter(idle).meter, 2);
      for (const { source, values } of book.samples("monthly")) {
        assert.equal(book.history.physicalMeter(source).id, String(values[0]).slice(0, -60));
      }
      const ids = [...book.history.withPredecessors(source)].map((ancestor) =>
        Number(book.history.physicalMeter(ancestor).id),
      );
      assert.deepEqual(
        ids,
        ids.map((_, index) => 1200 - ids.length + index),
      );
    });

    it("refuses further exchanges in one place before the other places lack room", () => {
      const book = new Logbook({ flash: new SimulatedFlash(400) });
      const other = book.addPhysicalMeter(2);
      let source;
      const exchange = () => {
        source = book.addPhysicalMeter(1, { replaces: source });
        book.history.append(source, [volume(1)]);
      };
      // Of the first 896 keys, the epochs, the other meter and the layout have one each.
      for (let count = 0; count < 893; count++) exchange();
      assert.throws(exchange, { code: "store-full" });
      const next = book.addPhysicalMeter(2, { id: "0500023E", replaces: other });
      book.history.append(next, [volume(7, { key: "volume_t1" })]);
      assert.equal(book.samples("readings", next).length, 1);
    });
  });

  describe("its status", () => {
    it("has no reach before there is a rate", () => {
      assert.deepEqual(new Logbook().history.status().readings, { bytes: 0, oldest: null, reachDays: null });
    });

    it("predicts the readings' reach in ten years to within a quarter, after the first day", () => {
      const book = new Logbook({ flash: new SimulatedFlash(32) });
      const source = book.addPhysicalMeter();
      book.logUntil(source, "2026-01-02", MINUTE);
      const { reachDays, oldest } = book.history.status().readings;
      assert.equal(oldest, "2025-12-31T23:00:00Z");
      book.clock.pass(DAY);
      book.logUntil(source, "2036-01-01", DAY, 2000);
      book.logUntil(source, "2036-01-16", MINUTE, 6000);
      const reached = (book.clock.utc() - Date.parse(book.history.status().readings.oldest)) / DAY;
      assert.ok(reached < 15 && Math.abs(reachDays / reached - 1) < 0.25, `${reachDays} predicted, ${reached} reached`);
    });
  });
});

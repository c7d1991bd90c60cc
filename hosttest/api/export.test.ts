import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../modules/base/time.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { power, volume } from "../logger/history/logbook.js";
import { Site } from "./site.js";

describe("the routes that export the history", () => {
  let site;
  beforeEach(() => {
    site = new Site();
  });

  describe("GET /api/export.csv", () => {
    const HEADER = "time,meter,name,id,medium,tier,key,unit,value,note";

    it("writes for English Excel, German Excel and scripts", async () => {
      site.log(site.install(1, { name: "Küche; links" }), "2026-07-01T12:00", volume("1234.567"), power("-0.5"));
      const time = "2026-07-01T12:00:00+02:00";
      assert.deepEqual((await site.text("/api/export.csv")).split("\r\n"), [
        `\uFEFF${HEADER}`,
        `${time},1,"Küche; links","=""00000001""",water,readings,volume,m³,1234.567,`,
        `${time},1,"Küche; links","=""00000001""",water,readings,power,W,-0.5,`,
        "",
      ]);
      assert.equal(
        await site.text("/api/export.csv?dialect=de&key=volume"),
        `\uFEFF${HEADER.replaceAll(",", ";")}\r\n${time};1;"Küche; links";"=""00000001""";water;readings;volume;m³;1234,567;\r\n`,
      );
      assert.equal(
        await site.text("/api/export.csv?dialect=plain&key=power"),
        `${HEADER}\r\n${time},1,"Küche; links",00000001,water,readings,power,W,-0.5,\r\n`,
      );
    });

    it("lets neither a user's name nor a meter's unit become a formula, here or in the report", async () => {
      site.log(site.install(1, { name: "=1+1" }), "2026-01-02", volume(1, { unit: "@SUM(A1)" }));
      for (const target of ["/api/export.csv?", "/api/report.csv?month=2026-01&"]) {
        assert.match((await site.rows(`${target}dialect=plain`))[0], /,'=1\+1,.*,'@SUM\(A1\),/);
      }
    });

    it("leaves an invalid value empty, and marks a reading without a time", async () => {
      site = new Site({ time: null });
      site.clock.pass(MINUTE);
      site.history.append(site.install(1), [volume(null)]);
      assert.deepEqual(await site.rows("/api/export.csv?dialect=plain"), [
        ",1,Flat 1,00000001,water,readings,volume,m³,,untimed",
      ]);
      const [{ time, uptime, value }] = await site.json("/api/history");
      assert.deepEqual({ time, uptime, value }, { time: null, uptime: 60, value: null });
    });
  });

  describe("GET /api/history", () => {
    const values = async (query) => (await site.json(`/api/history?${query}`)).map(({ value }) => value);

    it("is an empty array for an empty store, and for a meter that was never read", async () => {
      site.meters.add({ address: 1 });
      assert.deepEqual([await values(""), await values("meter=1")], [[], []]);
    });

    it("selects by meter, id, key, range and tier, and thins out", async () => {
      const [one, two] = [site.install(1), site.install(2)];
      for (let hour = 0; hour < 50; hour++) {
        site.history.append(one, [volume(100 + hour), power(7)]);
        site.history.append(two, [volume(200 + hour)]);
        site.clock.pass(HOUR);
      }
      const range = "from=2026-01-02&to=2026-01-02T01:00Z";
      assert.deepEqual(await values(range), [124, 7, 224, 125, 7, 225]);
      assert.deepEqual(await values(`${range}&meter=1&key=volume`), [124, 125]);
      assert.deepEqual(await values("id=00000002&tier=daily"), [200, 224, 248]);
      assert.deepEqual(await values("meter=2&tier=monthly"), [200]);
      assert.deepEqual(await values("meter=2&step=43200"), [200, 201, 213, 225, 237, 249]);
    });

    it("thins out only the readings that have the key, so a value that is logged since a minute shows", async () => {
      const source = site.install(1);
      site.log(source, "2026-01-02T10:00", volume(1));
      site.log(source, "2026-01-02T10:01", volume(2), power(7));
      site.log(source, "2026-01-02T10:02", volume(3), power(8));
      assert.deepEqual(await values("meter=1&key=power&step=3600"), [7]);
    });

    it("gives the readings of a discarded meter only when it is asked for by its id", async () => {
      site.log(site.install(1), "2026-01-02", volume(1));
      const mistaken = site.addPhysicalMeter(1, { id: "00000099" });
      site.log(mistaken, "2026-01-03", volume(99));
      site.history.discard(mistaken);
      assert.deepEqual([await values(""), await values("meter=1"), await values("id=00000099")], [[1], [1], [99]]);
    });

    it("follows a place in the list over an exchange, and names each meter's own id", async () => {
      site.log(site.install(1), "2026-01-02", volume(9));
      site.log(site.install(1, { id: "0500023E" }), "2026-01-03", volume(1));
      const rows = await site.json("/api/history?meter=1");
      assert.deepEqual(
        rows.map(({ id, value }) => `${id} ${value}`),
        ["00000001 9", "0500023E 1"],
      );
      assert.deepEqual(await values("id=0500023e"), [1]);
    });

    describe("of a store in which readings and daily values were evicted", () => {
      const full = new Site({ flash: new SimulatedFlash(32, 512) });
      before(() => full.logUntil(full.install(1), "2029-01-01", 6 * HOUR, 1));

      it("has every value once, in the order of time, from the finest tier that has it", async () => {
        const rows = await full.json("/api/history");
        const stored = ["monthly", "daily", "readings"].flatMap((tier) =>
          full.samples(tier).map(({ values }) => values[0].toNumber()),
        );
        assert.deepEqual(
          rows.map(({ value }) => value),
          [...new Set(stored)].sort((a, b) => a - b),
        );
        assert.deepEqual([...new Set(rows.map(({ tier }) => tier))], ["monthly", "daily", "readings"]);
      });

      for (const target of [
        "history",
        "export.csv?key=none",
        "meters/1/series",
        "meters/1/consumption?from=2026-01",
        "report",
      ]) {
        it(`returns to the event loop often during /api/${target}`, async () => {
          const { body } = await full.request(`/api/${target}`);
          let before = full.flash.bytesRead;
          for (const piece of body) {
            // A piece is one row, and a report's has 23 members.
            assert.ok(
              piece.length < (target === "report" ? 600 : 300) &&
                full.flash.bytesRead - before < 8 * full.flash.sectorSize,
            );
            before = full.flash.bytesRead;
          }
        });
      }
    });
  });
});

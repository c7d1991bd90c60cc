import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { ADMIN, startSite, until } from "./site.js";

describe("the five devices, over HTTP", () => {
  let site;
  before(async () => {
    site = await startSite();
  });
  after(() => site?.stop());

  it("are polled once they are listed, and served with their models", async () => {
    for (const address of [1, 2, 3, 7, 8]) await site.json("POST", "/api/meters", { address });
    const meters = await until(async () => {
      const all = await site.get("/api/meters");
      return all.every(({ records }) => records) && all;
    });
    const models = ["Elster TMP-A", "Siemens 2WR4", "Relay PadPuls M4L", "STV BIALON MB-3IC", "Jean Müller PLMaster"];
    assert.deepEqual(
      meters.map(({ model }) => model),
      models,
    );
    const [{ id, manufacturer, medium, records }] = meters;
    assert.deepEqual([id, manufacturer, medium], ["70483921", "ELS", "water"]);
    const {
      value,
      quantity,
      unit,
      storage,
      tariff,
      subunit,
      function: kind,
    } = records.find(({ key }) => key === "volume");
    assert.deepEqual(
      [typeof value, quantity, unit, kind, storage, tariff, subunit],
      ["number", "volume", "m³", "instantaneous", 0, 0, 0],
    );
  });

  it("have the same members and headline values in the short list as in the full one", async () => {
    const comparable = ({ health, records, ...members }) => {
      const headlines = records.filter(({ headline }) => headline).map((record) => [record.key, record]);
      return { ...members, headlines: Object.fromEntries(headlines) };
    };
    const short = await site.get("/api/meters?records=headline");
    assert.deepEqual(short.map(comparable), (await site.get("/api/meters")).map(comparable));
  });

  it("show in the status, beside version, clock, bus, memory and flash", async () => {
    const status = await site.get("/api/status");
    assert.equal(status.version, JSON.parse(readFileSync("package.json", "utf8")).version);
    assert.deepEqual([status.meters.count, status.meters.ok, status.bus.state, status.demo], [5, 5, "open", false]);
    assert.ok(Math.abs(Date.parse(status.clock.time) - Date.now()) < 60_000, status.clock.time);
    assert.ok(status.memory.free > 0 && status.store.free > 0 && status.store.free < status.store.size);
    assert.ok("network" in status && Number.isInteger(status.uptime));
  });

  it("come with a page that is cached", async () => {
    const page = await site.request("GET", "/");
    assert.match(await page.text(), /<title>Tallybus/);
    const again = await site.request("GET", "/", undefined, { ...ADMIN, "if-none-match": page.headers.get("etag") });
    assert.equal(again.status, 304);
  });
});

describe("the meter list, over HTTP", () => {
  let site;
  beforeEach(async () => {
    const meters = (clock) => [
      new GenericMeter(clock, { id: 0x00112345, primary: 5, baud: 9600, start: 805490, rate: 0 }),
    ];
    site = await startSite({ meters });
  });
  afterEach(() => site?.stop());

  it("takes a meter by id, serves its exact value, keeps both over a restart, and lets it go", async () => {
    const key = "00112233445566778899AABBCCDDEEFF";
    const { number } = await site.addMeter({ address: "00112345", baud: 9600, name: "<b>Küche</b> 💧", key });
    await site.json("PATCH", `/api/meters/${number}`, { interval: 86400 });
    site.bus.remove(site.bus.meters[0]);
    await site.restart();

    const text = await (await site.request("GET", "/api/meters")).text();
    assert.match(text, /"value":805\.49,/);
    assert.ok(!text.includes(key));
    const [{ name, interval, hasKey, primary }] = JSON.parse(text);
    assert.deepEqual([name, interval, hasKey, primary], ["<b>Küche</b> 💧", 86400, true, 5]);
    assert.match((await site.get(`/api/meters/${number}/telegram`)).telegrams[0], /^68 .. .. 68 08 05 72 45 23 11 00 /);

    await site.json("DELETE", `/api/meters/${number}`);
    assert.deepEqual(await site.get("/api/meters"), []);
  });

  it("names what is wrong with a request, or with the meter", async () => {
    await site.json("POST", "/api/meters", { address: 6, baud: 9600 });
    const refusals = [
      ["POST", "/api/meters", { address: 6 }, 409, "duplicate-meter"],
      ["POST", "/api/meters", { address: 7, interval: 9 }, 400, "invalid-field"],
      ["PATCH", "/api/meters/2", {}, 404, "no-such-meter"],
      ["GET", "/api/meters/1/telegram", undefined, 404, "no-reading"],
      ["POST", "/api/meters/1/read", undefined, 504, "no-answer"],
    ];
    for (const [method, path, body, status, code] of refusals) {
      const error = await site.errorOf(method, path, body);
      assert.deepEqual([error.status, error.code], [status, code], path);
    }
  });

  it("reads a meter on request, and tells a client only what has changed", async () => {
    const { number, revision } = await site.addMeter({ address: 5, baud: 9600, interval: 86400 });
    assert.deepEqual(await site.get(`/api/meters?since=${revision}`), []);
    assert.equal((await site.json("POST", `/api/meters/${number}/read`)).health.counters.reads, 2);
    assert.equal((await site.get(`/api/meters?since=${revision}&records=none`)).length, 1);
  });

  it("is loaded from a spreadsheet's CSV, whole or not at all, and saved as one", async () => {
    const file = "Zähler Haus 4\r\n\r\nName;ID;Baud\r\nKüche 💧;112345;9600\r\n=1+1;22222222;9600\r\n";
    const error = await site.errorOf("PUT", "/api/meters.csv", Buffer.from(`${file}Bad;33333333;17\r\n`));
    assert.equal(error.details.row, 6);
    assert.deepEqual(await site.get("/api/meters"), []);

    const encodings = [Buffer.from(file.replace(" 💧", ""), "latin1"), Buffer.from(`\uFEFF${file}`, "utf16le")];
    for (const [index, name] of ["Küche", "Küche 💧"].entries()) {
      await site.json("PUT", "/api/meters.csv", encodings[index]);
      assert.deepEqual(
        (await site.get("/api/meters")).map((meter) => [meter.name, meter.address]),
        [
          [name, "00112345"],
          ["=1+1", "22222222"],
        ],
      );
    }
    const saved = await (await site.request("GET", "/api/meters.csv?dialect=de")).text();
    assert.match(saved, /\r\n1;Küche 💧;"=""00112345""";id;.*\r\n2;'=1\+1;22222222;id;/);
  });

  it("is backed up and restored with the settings", async () => {
    await site.json("POST", "/api/meters", { address: 5, baud: 9600, name: "Kept" });
    await site.json("PATCH", "/api/settings/zone", {
      timeZone: "EST5EDT,M3.2.0,M11.1.0",
      timeZoneName: "America/New_York",
    });
    const backup = Buffer.from(await (await site.request("GET", "/api/backup")).arrayBuffer());
    await site.json("DELETE", "/api/meters/1");
    await site.json("PATCH", "/api/settings/zone", { timeZone: "UTC0", timeZoneName: "UTC" });

    await site.json("PUT", "/api/backup", backup);
    assert.equal((await site.get("/api/meters/1")).name, "Kept");
    assert.match((await site.get("/api/status")).clock.time, /-0[45]:00$/);
  });
});

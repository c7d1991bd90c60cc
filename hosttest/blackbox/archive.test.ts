import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startSite, until } from "./site.js";

describe("moving a logger by its archive", function () {
  this.timeout(120_000);
  let old;
  let fresh;
  let archive;
  let month;
  const text = async (site, path) => (await site.request("GET", path)).text();
  before(async () => {
    [old, fresh] = [await startSite(), await startSite({ meters: () => [] })];
    for (const address of [1, 3]) await old.addMeter({ address, name: `Küche ${address}`, interval: 86400 });
    month = (await old.get("/api/status")).clock.time.slice(0, 7);
    archive = new Uint8Array(await (await old.request("GET", "/api/archive")).arrayBuffer());
  });
  after(() => Promise.all([old?.stop(), fresh?.stop()]));

  it("refuses one that is cut off, and takes the whole, after which both export the same", async () => {
    const response = await fresh.request("PUT", "/api/archive", archive.subarray(0, -1));
    const [status, { code }] = [response.status, (await response.json()).error];
    assert.deepEqual([status, code, await fresh.get("/api/meters")], [400, "archive-damaged", []]);
    assert.equal((await fresh.json("PUT", "/api/archive", archive)).added, 2);
    const rows = await text(old, "/api/export.csv");
    assert.match(rows, /Küche 3/);
    await until(async () => (await text(fresh, "/api/export.csv").catch(() => "")) === rows, "the same export");
    assert.equal(await text(fresh, `/api/report?month=${month}`), await text(old, `/api/report?month=${month}`));
  });

  it("gives the command line the logger's report", async () => {
    const folder = mkdtempSync(join(tmpdir(), "tallybus-"));
    try {
      const file = join(folder, "site.archive");
      writeFileSync(file, archive);
      const command = ["--import=tsx", "host/main.ts", "report", file, "--month", month, "--dialect", "de"];
      const printed = execFileSync(process.execPath, command, { encoding: "utf8", timeout: 60_000 });
      assert.match(printed, /Küche 3/);
      assert.equal(printed, `\uFEFF${await text(old, `/api/report.csv?month=${month}&dialect=de`)}`);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});

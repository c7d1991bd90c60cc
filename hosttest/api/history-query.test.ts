import assert from "node:assert/strict";
import { power, volume } from "../logger/history/logbook.js";
import { Site } from "./site.js";

describe("a wrong query of the history", () => {
  let site;
  beforeEach(() => {
    site = new Site();
  });

  for (const [target, status, code] of [
    ["history?meter=7", 404, "no-such-meter"],
    ["history?id=12345678", 404, "no-history"],
    ["history?from=31.01.2026", 400, "invalid-field"],
    ["history?from=2026-02-30", 400, "invalid-field"],
    ["history?from=2026-02&to=2026-01", 400, "invalid-range"],
    ["history?step=60", 400, "missing-field"],
    ["export.csv?tier=weekly", 400, "invalid-field"],
    ["export.csv?meters=1", 400, "unknown-field"],
    ["meters/1/consumption?key=power", 404, "no-history"],
    ["meters/1/consumption?period=hour&from=2020-01", 400, "range-too-long"],
    ["report?month=2026-13", 400, "invalid-field"],
    ["report?from=2026-01-01", 400, "missing-field"],
    ["report?from=2026-02-30&to=2026-04-01", 400, "invalid-field"],
    ["report?from=2026-02-01&to=2026-02-01", 400, "invalid-range"],
    ["report?month=2026-01&to=2026-02-01", 400, "invalid-field"],
    ["consumption", 400, "missing-field"],
    ["series?id=12345678", 404, "no-history"],
  ]) {
    it(`answers /api/${target} with ${code}`, async () => {
      site.history.append(site.install(1), [volume(1), power(1)]);
      const response = await site.request(`/api/${target}`);
      assert.deepEqual([response.status, JSON.parse(response.body).error.code], [status, code]);
    });
  }

  it("asks for the month while the clock is not set", async () => {
    const { status, body } = await new Site({ time: null }).request("/api/report");
    assert.deepEqual([status, JSON.parse(body).error.code], [409, "clock-unknown"]);
  });
});

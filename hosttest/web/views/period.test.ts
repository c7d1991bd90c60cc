import assert from "node:assert/strict";
import { lastBillingYear, lastDay, periodOfRoute } from "../../../web/views/reports/period.js";

describe("a report's period", () => {
  it("is the last billing year that is over, from the first yearly key date", () => {
    const years = ["2026-09-30", "2026-10-01"].map((today) => lastBillingYear("2026-03-15, 10-01", today));
    assert.deepEqual(
      years.map(({ from, to }) => `${from} ${to}`),
      ["2024-10-01 2025-10-01", "2025-10-01 2026-10-01"],
    );
  });

  it("ends on the day before the one that the device is given", () => {
    assert.equal(lastDay(periodOfRoute(["billingYear", "2027-03-01"])), "2028-02-29");
  });

  it("is not taken from an address with an impossible or a reversed date", () => {
    for (const route of [[], ["month", "2026-02-30"], ["month", "2026-13-01"], ["dates", "2026-02-01", "2026-01-01"]]) {
      assert.equal(periodOfRoute(route), undefined);
    }
  });
});

import assert from "node:assert/strict";
import { CsvWriter } from "../../../modules/base/csv/writer.js";

describe("the CSV dialect de-excel", () => {
  const csv = new CsvWriter("de-excel");

  it("has German headings, dates and numbers", () => {
    assert.equal(csv.header(["time", "unit", "value"]), "\uFEFFZeit;Einheit;Wert\r\n");
    const cells = [csv.time("2026-07-01T12:30:05+02:00"), csv.time("2026-12-31"), csv.time(null), csv.number(1.5)];
    assert.equal(csv.row(cells), "01.07.2026 12:30:05;31.12.2026;;1,5\r\n");
  });

  it("leaves de with English headings and ISO 8601 times", () => {
    const de = new CsvWriter("de");
    assert.equal(de.header(["time", "unit"]), "\uFEFFtime;unit\r\n");
    assert.equal(de.time("2026-07-01T12:30:05+02:00"), "2026-07-01T12:30:05+02:00");
  });
});

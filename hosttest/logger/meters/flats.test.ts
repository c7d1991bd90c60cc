import assert from "node:assert/strict";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { meterListCsv } from "../../../modules/logger/meters/csv-export.js";
import { CsvImport } from "../../../modules/logger/meters/csv-import.js";
import { Rig } from "../rig.js";

function imported(file) {
  const { logger } = new Rig();
  const loader = new CsvImport(logger.meters, false);
  loader.push(Buffer.from(file));
  const { ignoredColumns } = loader.finish();
  return { entries: [...logger.meters.entries()], ignoredColumns };
}

const places = ({ entries }) => entries.map(({ name, building, flat }) => [name, building, flat]);

describe("buildings and flats in the meter list", () => {
  it("fills them from Gebäude and Wohnung, and names the meter after its flat if no column does", () => {
    assert.deepEqual(places(imported("Gebäude;Wohnung;Id\nHaus A;EG links;112345\n")), [
      ["EG links", "Haus A", "EG links"],
    ]);
  });

  it("leaves the name to its own column, even where that is empty", () => {
    assert.deepEqual(places(imported("Wohnung;Name;Id\n1;Bad;112345\n2;;112346\n")), [
      ["Bad", "", "1"],
      ["", "", "2"],
    ]);
  });

  it("takes Wohnung where a file also has Wohnungsnummer", () => {
    assert.deepEqual(places(imported("Wohnungsnummer;Wohnung;Id\n7;DG;112345\n")), [["DG", "", "DG"]]);
  });

  for (const dialect of ["en", "de", "plain", "de-excel"]) {
    it(`loads every column of its own export in the dialect ${dialect}`, () => {
      const { logger } = new Rig();
      logger.meters.add({ number: 4, address: 1, name: "Main", building: "=Haus; A" });
      logger.meters.add({ address: "00112345", building: "=Haus; A", flat: "1. OG", mainMeter: 4, timeout: 500 });
      const file = [...meterListCsv(logger.meters, logger.history, new CsvWriter(dialect))].join("");
      assert.deepEqual(imported(file), { entries: [...logger.meters.entries()], ignoredColumns: [] });
    });
  }
});

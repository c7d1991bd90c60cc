import assert from "node:assert/strict";
import fc from "fast-check";
import { splitRow } from "../../../modules/base/csv/reader.js";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { Decimal } from "../../../modules/base/decimal.js";

const [en, de, plain] = ["en", "de", "plain"].map((dialect) => new CsvWriter(dialect));

describe("writing CSV", () => {
  it("uses each Excel's separator and decimal mark", () => {
    const row = (csv) => csv.row([csv.text("Küche"), csv.number(new Decimal(-12345n, -3)), csv.number(null)]);
    assert.equal(row(en), "Küche,-12.345,\r\n");
    assert.equal(row(de), "Küche;-12,345;\r\n");
  });

  it("marks UTF-8 for Excel, and not for scripts", () => {
    assert.equal(de.header(["a", "b"]), "\uFEFFa;b\r\n");
    assert.equal(plain.header(["a", "b"]), "a,b\r\n");
  });

  it("keeps Excel from taking an id for a number", () => {
    assert.equal(en.id("00112345"), '"=""00112345"""');
    assert.equal(en.id("1234E567"), '"=""1234E567"""');
    assert.equal(en.id("7011234515930207"), '"=""7011234515930207"""');
    assert.equal(en.id("70112345"), "70112345");
    assert.equal(plain.id("00112345"), "00112345");
  });

  it("lets no text become a formula", () => {
    for (const text of ["=1+1", "+1", "-1", "@SUM(A1)", " =1"]) assert.equal(en.text(text), `'${text}`);
    assert.equal(en.text("\t=1"), `"'\t=1"`);
    // In the other Excel, the other separator would start a new cell.
    assert.equal(en.text("a;=1"), '"a;=1"');
  });

  it("writes any name so that it is read back as it was", () => {
    const name = fc.string({ unit: fc.constantFrom(...`ab ,;"'=-\t€`) }).map((text) => text.trim());
    const roundTrip = fc.property(name, name, (first, second) => {
      assert.deepEqual(splitRow(de.row([de.text(first), de.text(second)]).slice(0, -2), ";"), [first, second]);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 2000 });
  });
});

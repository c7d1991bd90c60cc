import assert from "node:assert/strict";
import { formatXml } from "../../../host/print/xml.js";
import { Reading, RecordCursor } from "../../../modules/mbus/index.js";
import { describeWithCorpus, publicTelegrams } from "../../mbus/corpus.js";
import { LIBMBUS_ERRORS } from "../../mbus/records/libmbus-errors.js";
import { telegram } from "../../mbus/telegrams.js";

const xmlOf = (frame, utc = undefined) => formatXml([{ reading: new Reading(frame), utc }], false);

/** The header's elements, then each record's. The product's name is from libmbus's own list. */
function blocksOf(xml) {
  return xml
    .split("<DataRecord ")
    .map((block) =>
      [...block.matchAll(/<(\w+)>([^<]*)<\/\1>/g)]
        .map(([, name, text]) => [name, text])
        .filter(([name]) => name !== "ProductName"),
    );
}

describe("a reading as XML", () => {
  it("gives energy in Wh with six decimals, and the time of the reading", () => {
    const [, record] = blocksOf(xmlOf(telegram("01 06 07"), Date.UTC(2026, 0, 2, 3, 4, 5)));
    assert.deepEqual(Object.fromEntries(record), {
      Function: "Instantaneous value",
      StorageNumber: "0",
      Unit: "Wh",
      Quantity: "Energy",
      Value: "7000.000000",
      Timestamp: "2026-01-02T03:04:05Z",
    });
  });

  it("keeps every digit of a 64-bit value", () => {
    assert.match(xmlOf(telegram("07 03 FF FF FF FF FF FF FF 7F")), /<Value>9223372036854775807.000000</);
  });

  it("keeps a meter's text as text", () => {
    assert.match(xmlOf(telegram("0D FD 11 03 3E 26 3C")), /<Value>&lt;&amp;&gt;<\/Value>/);
  });
});

describeWithCorpus("the XML of libmbus's test telegrams", () => {
  // libmbus does not normalise the two counters of a fixed structure.
  const variable = publicTelegrams().filter(({ xml }) => !xml.includes("Actual value"));
  for (const { name, frame, xml } of variable) {
    it(`equals libmbus's for ${name}, but for its listed errors`, () => {
      const ours = blocksOf(xmlOf(frame));
      const theirs = blocksOf(xml);
      assert.equal(ours.length, theirs.length);
      assert.deepEqual(ours[0], theirs[0]);
      const cursor = new RecordCursor(frame);
      for (let index = 1; cursor.next(); index++) {
        if (LIBMBUS_ERRORS[name]?.[index - 1]) continue;
        // libmbus prints six decimals of a float, whether or not its 24 bits hold them.
        if (cursor.coding === "real") {
          const [one, other] = [ours, theirs].map((blocks) => Number(blocks[index].pop()[1]));
          assert.ok(Math.abs(one - other) <= 0.5e-6 + Math.abs(one) * 2 ** -24, `${one} and ${other}`);
        }
        assert.deepEqual(ours[index], theirs[index]);
      }
    });
  }
});

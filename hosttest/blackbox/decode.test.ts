import assert from "node:assert/strict";
import { MODE_5 } from "../mbus/encrypted.js";
import { hexOf, telegram } from "../mbus/telegrams.js";
import { startSite } from "./site.js";

describe("POST /api/decode", () => {
  let site;
  const decode = (body) => site.json("POST", "/api/decode", body);

  before(async () => {
    site = await startSite({ meters: () => [] });
  });
  after(() => site?.stop());

  it("gives the reading and explains the request before it too", async () => {
    const { readings, explanation } = await decode({
      hex: `0x10, 0x7b, 5, 80h, $16\n${hexOf(telegram("02 13 D2 04"))}`,
    });
    assert.deepEqual(
      readings.map(({ id, records }) => [id, records[0].key, records[0].value]),
      [["12345678", "volume", 1.234]],
    );
    assert.match(explanation[1].meaning, /^REQ_UD2/);
    assert.deepEqual(explanation.at(-3), { offset: 21, hex: "D2 04", field: "Data", meaning: "Volume: 1.234 m³" });
  });

  it("decrypts with a key, and names a wrong one", async () => {
    const hex = hexOf(MODE_5.frame);
    assert.equal((await decode({ hex, key: hexOf(MODE_5.key) })).readings[0].records[0].value, 28504.27);
    assert.equal((await decode({ hex, key: "00".repeat(16) })).readings[0].error.code, "wrong-key");
  });

  it("takes as many full telegrams as fit into a body", async () => {
    const { readings, explanation } = await decode({ hex: hexOf(telegram("01 2B 07".repeat(80))).repeat(7) });
    assert.deepEqual(
      readings.map(({ records }) => records.length),
      Array(7).fill(80),
    );
    assert.equal(explanation.length, 7 * (15 + 3 * 80));
  });

  it("refuses what is no hex, with its place", async () => {
    const { status, code, details } = await site.errorOf("POST", "/api/decode", { hex: "68 1F\n1G" });
    assert.deepEqual([status, code, details.line, details.column], [400, "not-hex", 2, 2]);
    assert.equal((await site.errorOf("POST", "/api/decode", {})).code, "missing-field");
  });
});

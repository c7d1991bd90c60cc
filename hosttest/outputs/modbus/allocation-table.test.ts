import assert from "node:assert/strict";
import fc from "fast-check";
import { setRow, valueIdsOf } from "../../../modules/outputs/modbus/allocation-table.js";

describe("the table of allocated registers", () => {
  it("keeps every row through any changes, and no id that is unused", () => {
    const ids = fc.uniqueArray(
      fc.nat(60).map((index) => `key_${index} m³`),
      { maxLength: 30 },
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(9), ids), { maxLength: 30 }), (changes) => {
        let table = { meanings: [], rows: [], sources: [] };
        const expected = new Map();
        for (const [row, values] of changes) {
          setRow(table, row, row + 1, values);
          table = JSON.parse(JSON.stringify(table));
          expected.set(row, values);
        }
        for (const [row, values] of expected) assert.deepEqual(valueIdsOf(table, row), values);
        assert.equal(table.meanings.length, new Set([...expected.values()].flat()).size);
      }),
    );
  });
});

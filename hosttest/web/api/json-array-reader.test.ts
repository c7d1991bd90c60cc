import assert from "node:assert/strict";
import { JsonArrayReader } from "../../../web/api/json-array-reader.js";

describe("a JSON array that is still arriving", () => {
  it("gives each object once, wherever the text is split", () => {
    const items = [{ name: 'a "}" \\', records: [{ value: 1 }, {}] }, { name: "{" }];
    const text = JSON.stringify(items);
    for (let split = 0; split <= text.length; split++) {
      const reader = new JsonArrayReader();
      assert.deepEqual([...reader.newItems(text.slice(0, split)), ...reader.newItems(text)], items);
    }
  });

  it("gives an object as soon as it is complete", () => {
    assert.deepEqual(new JsonArrayReader().newItems('[{"number":1},{"num'), [{ number: 1 }]);
  });
});

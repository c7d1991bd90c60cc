import { json, jsonMembers } from "./json-value.js";

export { json, jsonMembers };

/** An array in pieces, one item at a time. */
export function* jsonArray(items: Iterable<unknown>): Generator<string, void> {
  let opening = "[";
  for (const item of items) {
    yield opening + json(item);
    opening = ",";
  }
  yield opening === "[" ? "[]" : "]";
}

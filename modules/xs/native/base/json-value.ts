import { jsonMembers as anyMembers, json as anyValue } from "../../../base/json-value.js";

export function json(value: unknown): string {
  return writeJson(value, anyValue, false)!;
}

export function jsonMembers(object: object): string {
  return writeJson(object, anyValue, true) ?? anyMembers(object);
}

/**
 * Writes plain objects, arrays and simple values, and calls `other` for the rest. With `membersOnly` it leaves out the
 * braces, and returns undefined unless the value is a plain object.
 */
function writeJson(this: unknown, value: unknown, other: typeof anyValue, membersOnly: boolean): string | undefined {
  return native("xs_write_json").call(this, value, other, membersOnly) as string | undefined;
}

import type { Decimal } from "../../base/decimal.js";
import { json } from "../../base/json.js";
import type { DataRecord } from "./record.js";

/** What `JSON.stringify` writes exactly. A further member with a Decimal in it must be written apart, like `value`. */
type PlainMembers = Readonly<Record<string, string | number | boolean | readonly string[] | null | undefined>>;

/** The same as `json(record)`. Only the exact numbers go through it, since XS's own `JSON.stringify` is far cheaper. */
export function recordJson({ key, name, quantity, value, rollover, ...others }: DataRecord): string {
  const head = JSON.stringify({ key, name, quantity }).slice(0, -1);
  const tail = JSON.stringify(others satisfies PlainMembers).slice(1, -1);
  return `${head},"value":${json(value)},${tail}${rolloverMember(rollover)}}`;
}

function rolloverMember(rollover: Decimal | undefined): string {
  return rollover ? `,"rollover":${rollover}` : "";
}

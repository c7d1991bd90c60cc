import type { Decimal } from "../../base/decimal.js";
import { json, jsonArray } from "../../base/json.js";
import type { DataRecord } from "./record.js";

/** What `JSON.stringify` writes exactly. A further member with a Decimal in it must be written apart, like `value`. */
type PlainMembers = Readonly<Record<string, string | number | boolean | readonly string[] | null | undefined>>;

/** The same as `json(record)`, without a series. Only the exact numbers go through it, since XS's own `JSON.stringify` is far cheaper. */
export function recordJson({ key, name, quantity, value, rollover, series, original, ...others }: DataRecord): string {
  const head = JSON.stringify({ key, name, quantity }).slice(0, -1);
  const tail = JSON.stringify(others satisfies PlainMembers).slice(1, -1);
  const overridden = original ? `,"original":${json(original)}` : "";
  return `${head},"value":${json(value)},${tail}${rolloverMember(rollover)}${overridden}}`;
}

/** A record with its series, one point at a time. */
export function* seriesRecordJson(opening: string, record: DataRecord): Generator<string, void> {
  yield `${opening}${recordJson(record).slice(0, -1)},"series":`;
  yield* jsonArray(record.series!);
  yield "}";
}

function rolloverMember(rollover: Decimal | undefined): string {
  return rollover ? `,"rollover":${rollover}` : "";
}

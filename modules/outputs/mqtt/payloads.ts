import type { Decimal } from "../../base/decimal.js";
import { json, jsonMembers } from "../../base/json.js";
import { isoTime } from "../../base/time.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import { type MeterState, recordsOf } from "./meter-state.js";

interface Value {
  readonly key: string;
  readonly value: Decimal | string | null;
  readonly unit: string | null;
}

/** Values stand under their keys, so that a template finds them whatever the order of the records. */
export function* statePayload({ identity, number, name }: MeterEntry, state: MeterState): Generator<string, void> {
  const { reading, utc, stale } = state;
  yield `{${jsonMembers({ identity, number, name, time: timeOf(utc), ...reading.head() })},"values":{`;
  let separator = "";
  for (const record of recordsOf(state)) {
    yield separator + valueMember(record, stale.includes(record.key));
    separator = ",";
  }
  yield reading.error ? `},"error":${json(reading.error)}}` : "}}";
}

export function historyPayload(identity: string, utc: number | undefined, values: readonly Value[]): string {
  return `{${jsonMembers({ identity, time: timeOf(utc) })},"values":{${values.map((value) => valueMember(value, false)).join(",")}}}`;
}

function valueMember({ key, value, unit }: Value, stale: boolean): string {
  return `${json(key)}:{"value":${json(value)},"unit":${json(unit)}${stale ? ',"stale":true' : ""}}`;
}

function timeOf(utc: number | undefined): string | null {
  return utc === undefined ? null : isoTime(utc);
}

import type { Decimal } from "../../base/decimal.js";
import { json, jsonMembers } from "../../base/json.js";
import { isoTime } from "../../base/time.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { LatestReading } from "../../logger/polling/recorder.js";

interface Value {
  readonly key: string;
  readonly value: Decimal | string | null;
  readonly unit: string | null;
}

/** Values stand under their keys, so that a template finds them whatever the order of the records. */
export function* statePayload(
  { identity, number, name }: MeterEntry,
  { reading, utc }: LatestReading,
): Generator<string, void> {
  yield `{${jsonMembers({ identity, number, name, time: timeOf(utc), ...reading.head() })},"values":{`;
  let separator = "";
  for (const record of reading.records()) {
    yield separator + valueMember(record);
    separator = ",";
  }
  yield reading.error ? `},"error":${json(reading.error)}}` : "}}";
}

export function historyPayload(identity: string, utc: number | undefined, values: readonly Value[]): string {
  return `{${jsonMembers({ identity, time: timeOf(utc) })},"values":{${values.map(valueMember).join(",")}}}`;
}

function valueMember({ key, value, unit }: Value): string {
  return `${json(key)}:{"value":${json(value)},"unit":${json(unit)}}`;
}

function timeOf(utc: number | undefined): string | null {
  return utc === undefined ? null : isoTime(utc);
}

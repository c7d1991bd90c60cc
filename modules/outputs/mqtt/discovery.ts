// Device discovery as in home-assistant.io/integrations/mqtt, written in its abbreviations.

import { frozen } from "../../base/frozen.js";
import { json, jsonMembers } from "../../base/json.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import { hashText } from "../../mbus/records/hash.js";
import type { DataRecord, Reading } from "../../mbus/records/reading.js";
import { VERSION } from "../../version.js";
import type { Job } from "./job.js";
import { type MeterState, recordsOf } from "./meter-state.js";
import { sensorKind } from "./sensor.js";
import { deviceId, OFFLINE, ONLINE, type TopicSettings, topic } from "./topics.js";

const ORIGIN = frozen({ name: "Tallybus", sw: VERSION });
/** Home Assistant refuses a longer state, which a manufacturer's block in hex can be. */
const MAX_STATE_LENGTH = 255;

export function gatewayDiscovery(names: TopicSettings): string {
  const id = deviceId(names);
  const connection = {
    p: "binary_sensor",
    uniq_id: `${id}-connection`,
    dev_cla: "connectivity",
    ent_cat: "diagnostic",
    stat_t: topic(names, "availability"),
    pl_on: ONLINE,
    pl_off: OFFLINE,
  };
  const dev = { ids: [id], name: `Tallybus ${names.gatewayId}`, mdl: "Tallybus", sw: VERSION };
  return json({ dev, o: ORIGIN, cmps: { connection } });
}

/** The components that every meter has are named with a hyphen, which no record's key contains. */
export function* meterDiscovery(names: TopicSettings, entry: MeterEntry, state: MeterState): Generator<string, void> {
  const { reading } = state;
  const identity = entry.identity!;
  const id = deviceId(names, identity);
  const { medium } = reading.head();
  const gateway = { t: topic(names, "availability") };
  yield `{${jsonMembers({ dev: device(names, entry, reading), o: ORIGIN, stat_t: topic(names, "state", identity) })},`;
  yield `"avty":${json([gateway, { t: topic(names, "availability", identity) }])},"avty_mode":"all","cmps":{`;
  // These two are most useful while the meter is silent, so they depend on the gateway alone.
  const own = { ent_cat: "diagnostic", avty: [gateway] };
  const read = { p: "button", name: "Read now", cmd_t: topic(names, "read", identity), ...own };
  const time = { p: "sensor", name: "Last reading", dev_cla: "timestamp", val_tpl: "{{ value_json.time }}", ...own };
  yield component(id, "read-now", read);
  yield `,${component(id, "last-reading", time)}`;
  for (const record of recordsOf(state)) yield `,${component(id, record.key, sensor(record, entry, medium))}`;
  yield "}}";
}

/** Changes when the discovery message would, but not with the values or the order of the records. Never 0. */
export function* discoverySignature(entry: MeterEntry, state: MeterState): Job<number> {
  const { medium } = state.reading.head();
  let sum = hashText(`${entry.name}${entry.secondary}${json(entry.channels)}`);
  for (const record of recordsOf(state)) {
    const { unit_of_meas, dev_cla, stat_cla } = sensorKind(record, medium);
    sum += hashText(`${record.key}${record.name}${unit_of_meas}${dev_cla}${stat_cla}${isShown(record, entry)}`);
    yield;
  }
  return sum | 1;
}

function device(names: TopicSettings, { identity, name }: MeterEntry, reading: Reading): object {
  const { id, manufacturer, medium, model } = reading.head();
  return {
    ids: [deviceId(names, identity!)],
    name: name || (id ? `${model ?? manufacturer ?? "Meter"} ${id}` : identity),
    mf: manufacturer ?? undefined,
    mdl: model ?? medium?.replaceAll("_", " "),
    sn: id ?? undefined,
    via_device: deviceId(names),
  };
}

function component(device: string, key: string, config: object): string {
  return `"${key}":{"uniq_id":"${device}_${key}",${jsonMembers(config)}}`;
}

function sensor(record: DataRecord, entry: MeterEntry, medium: string | null): object {
  // A null or a missing record is rendered as "None", which makes the state unknown.
  const value = `value_json['values'].get('${record.key}', {}).get('value')`;
  const kind = sensorKind(record, medium);
  const numeric = kind.unit_of_meas ?? kind.stat_cla;
  return {
    p: "sensor",
    name: record.name,
    val_tpl: numeric ? `{{ ${value} }}` : `{{ (${value} | string)[:${MAX_STATE_LENGTH}] }}`,
    ...kind,
    ...(!isShown(record, entry) && { en: false, ent_cat: kind.stat_cla ? undefined : "diagnostic" }),
  };
}

function isShown(record: DataRecord, entry: MeterEntry): boolean {
  return record.headline || entry.logged.includes(record.key);
}

import { frozen } from "../../base/frozen.js";
import { SECOND, uptimeSeconds } from "../../base/time.js";
import type { Logger } from "../../logger/logger.js";
import type { Bus } from "../../mbus/master/bus.js";
import type { Clock } from "../../platform/clock.js";
import type { Store } from "../../storage/store.js";
import type { System } from "../../system/system.js";
import { VERSION } from "../../version.js";
import type { MqttStatus } from "../mqtt/output.js";
import { familyHead, labels, sample } from "./exposition.js";

export interface DeviceParts {
  readonly clock: Clock;
  readonly store: Pick<Store, "status">;
  readonly bus: Pick<Bus, "status">;
  readonly logger: Logger;
  readonly system: Pick<System, "status">;
}

const HELP = frozen({
  uptime_seconds: "Time since the gateway started.",
  time_seconds: "The gateway's clock, once it is set.",
  memory_free_bytes: "Free memory.",
  store_size_bytes: "Size of the flash store.",
  store_free_bytes: "Unused flash. At 0, the oldest history makes way.",
  store_wear_erases: "Erases of the most worn sector.",
  store_damaged_sectors: "Sectors that can no longer be used.",
  bus_up: "Whether the line to the bus is usable.",
  bus_requests_total: "Requests sent on the bus.",
  bus_answers_total: "Valid answers received.",
  bus_load_ratio: "Share of the bus's time that the intervals ask for.",
  meters: "Meters on the list.",
  mqtt_up: "Whether the broker is connected, if MQTT is on.",
  mqtt_messages_total: "Messages that the broker has acknowledged.",
});

/** `gateway` is the label that every series starts with. */
export function* deviceMetrics(parts: DeviceParts, gateway: string, mqtt: MqttStatus): Generator<string, void> {
  yield familyHead("build_info", "The gateway's version.");
  yield sample("build_info", `${gateway},${labels({ version: VERSION })}`, 1);
  const values = measure(parts, mqtt);
  for (const name of Object.keys(HELP) as (keyof typeof HELP)[]) {
    const line = sample(name, gateway, values[name]);
    if (line) yield familyHead(name, HELP[name]) + line;
  }
}

function measure(parts: DeviceParts, mqtt: MqttStatus): Record<keyof typeof HELP, number | boolean | undefined> {
  const utc = parts.clock.utc();
  const store = parts.store.status();
  const bus = parts.bus.status();
  const { meters, schedule } = parts.logger.status();
  return {
    uptime_seconds: uptimeSeconds(parts.clock),
    time_seconds: utc === undefined ? undefined : Math.floor(utc / SECOND),
    memory_free_bytes: parts.system.status().memory.free,
    store_size_bytes: store.size,
    store_free_bytes: store.free,
    store_wear_erases: store.erases,
    store_damaged_sectors: store.damagedSectors,
    bus_up: bus.state !== "down",
    bus_requests_total: bus.requests,
    bus_answers_total: bus.answers,
    bus_load_ratio: schedule.load,
    meters: meters.count,
    mqtt_up: mqtt.state === "off" ? undefined : mqtt.state === "connected",
    mqtt_messages_total: mqtt.published,
  };
}

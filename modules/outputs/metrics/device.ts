import type { FeatureStatus } from "../../api/feature.js";
import type { Services } from "../../api/services.js";
import { frozen } from "../../base/frozen.js";
import { SECOND, uptimeSeconds } from "../../base/time.js";
import { VERSION } from "../../version.js";
import { familyHead, label, sample } from "./exposition.js";

/** What the metrics show of MQTT's status. An output imports no other, so that either can be left out. */
interface MqttStatus extends FeatureStatus {
  readonly published?: number;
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
export function* deviceMetrics(services: Services, gateway: string): Generator<string, void> {
  yield familyHead("build_info", "The gateway's version.");
  yield sample("build_info", gateway + label("version", VERSION), 1);
  const values = measure(services);
  for (const name of Object.keys(HELP) as (keyof typeof HELP)[]) {
    const line = sample(name, gateway, values[name]);
    if (line) yield familyHead(name, HELP[name]) + line;
  }
}

function measure(services: Services): Record<keyof typeof HELP, number | boolean | undefined> {
  const utc = services.clock.utc();
  const store = services.store.status();
  const bus = services.bus.status();
  const { meters, schedule } = services.logger.status();
  const mqtt: MqttStatus = services.features.status().mqtt!;
  return {
    uptime_seconds: uptimeSeconds(services.clock),
    time_seconds: utc === undefined ? undefined : Math.floor(utc / SECOND),
    memory_free_bytes: services.system.status().memory.free,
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

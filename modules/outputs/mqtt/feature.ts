import type { Feature } from "../../api/feature.js";
import { gatewayId } from "../../api/gateway-id.js";
import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import { type ActiveSettings, MqttOutput } from "./output.js";
import { MQTT_SECTION } from "./settings.js";
import { parseBrokerUrl } from "./url.js";

export const mqtt: Feature = frozen({
  name: "mqtt",
  settings: MQTT_SECTION,
  storageKeys: [KEY.mqttBacklogCursor, KEY.mqttDestination, KEY.mqttRetainedMeters],
  start(services) {
    const { settings, mqttUrl } = services;
    const broker = mqttUrl === undefined ? undefined : parseBrokerUrl(mqttUrl);
    if (!broker && !settings.get(MQTT_SECTION).enabled) return undefined;
    const active = (): ActiveSettings =>
      ({ ...settings.get(MQTT_SECTION), ...broker, gatewayId: gatewayId(services) }) as ActiveSettings;
    return new MqttOutput(services, active);
  },
});

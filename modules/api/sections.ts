import { ACCESS_SECTION } from "../auth/settings.js";
import { frozen } from "../base/frozen.js";
import { ZONE_SECTION } from "../logger/time/settings.js";
import { BUS_SECTION } from "../logger/wiring.js";
import { METRICS_SECTION } from "../outputs/metrics/settings.js";
import { MODBUS_SECTION } from "../outputs/modbus/settings.js";
import { MQTT_SECTION } from "../outputs/mqtt/settings.js";
import { TRANSPARENT_SECTION } from "../outputs/transparent/settings.js";
import type { Section } from "../storage/settings.js";
import { NETWORK_SECTION } from "../system/network/settings.js";
import { TIME_SECTION } from "../system/time/settings.js";

/** The settings that users see, and that a backup holds. */
export const SECTIONS: readonly Section[] = frozen([
  ZONE_SECTION,
  TIME_SECTION,
  BUS_SECTION,
  NETWORK_SECTION,
  ACCESS_SECTION,
  MQTT_SECTION,
  MODBUS_SECTION,
  METRICS_SECTION,
  TRANSPARENT_SECTION,
]);

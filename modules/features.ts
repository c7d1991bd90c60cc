import type { Feature } from "./api/feature.js";
import { frozen } from "./base/frozen.js";
import { metrics } from "./outputs/metrics/feature.js";
import { modbus } from "./outputs/modbus/feature.js";
import { mqtt } from "./outputs/mqtt/feature.js";
import { transparent } from "./outputs/transparent/feature.js";

/** A PC has all of them. A firmware image has those that its board's manifest lists. */
export const FEATURES: readonly Feature[] = frozen([mqtt, modbus, metrics, transparent]);

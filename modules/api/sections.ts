import { ACCESS_SECTION } from "../auth/settings.js";
import { frozen } from "../base/frozen.js";
import { BILLING_SECTION } from "../logger/history/key-dates.js";
import { ZONE_SECTION } from "../logger/time/settings.js";
import { BUS_SECTION } from "../logger/wiring.js";
import type { Section } from "../storage/settings.js";
import { NETWORK_SECTION } from "../system/network/settings.js";
import { TIME_SECTION } from "../system/time/settings.js";

/** The settings of every image. Features add their own. */
export const CORE_SECTIONS: readonly Section[] = frozen([
  ZONE_SECTION,
  TIME_SECTION,
  BUS_SECTION,
  NETWORK_SECTION,
  ACCESS_SECTION,
  BILLING_SECTION,
]);

import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import { parseRule } from "./rule.js";

export const ZONE_SECTION = frozen({
  name: "zone",
  key: KEY.zoneSettings,
  fields: {
    timeZone: { type: "text", maxLength: 64, default: "UTC0", label: "Time zone, as a POSIX rule" },
    timeZoneName: { type: "text", maxLength: 48, default: "UTC", label: "Name of the time zone" },
  },
  check(values: { timeZone: string }): void {
    parseRule(values.timeZone);
  },
});

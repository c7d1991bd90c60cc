import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import { parseRule } from "./rule.js";
import { nameFitsRule } from "./zone-name.js";

type Zone = Record<"timeZone" | "timeZoneName", string>;

const NAME_LENGTH = 48;

export const ZONE_SECTION = frozen({
  name: "zone",
  key: KEY.zoneSettings,
  fields: {
    timeZone: { type: "text", maxLength: 64, default: "UTC0", label: "Time zone, as a POSIX rule" },
    timeZoneName: { type: "text", maxLength: NAME_LENGTH, default: "UTC", label: "Name of the time zone" },
  },
  check(values: Zone): void {
    parseRule(values.timeZone);
  },
  checkChange({ timeZone: rule, timeZoneName: name }: Zone, previous: Zone): void {
    if (name === previous.timeZoneName || nameFitsRule(name, parseRule(rule))) return;
    const message = `${name} does not have the rule ${rule}. Send the rule that goes with it, or a rule alone.`;
    throw new Failure("zone-name-mismatch", message, { name, rule });
  },
  /** A rule that comes without a fitting name is its own name. */
  normalize(values: Zone, previous: Zone): void {
    const rule = parseRule(values.timeZone);
    const isLeftOver =
      values.timeZoneName === previous.timeZoneName && rule.standard !== parseRule(previous.timeZone).standard;
    if (isLeftOver || !nameFitsRule(values.timeZoneName, rule))
      values.timeZoneName = values.timeZone.slice(0, NAME_LENGTH);
  },
});

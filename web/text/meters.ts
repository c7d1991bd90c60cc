import type { Meter } from "../api/types.js";
import { common } from "./common.js";
import { mediumText } from "./terms.js";

/** Its name, or until it has one, what is printed on it. */
export function meterTitle({ name, id, address }: Pick<Meter, "name" | "id" | "address">): string {
  const printed = id ?? /^\d{8}/.exec(address)?.[0];
  return name.trim() || (printed ? `${common.meter} ${printed}` : `${common.address} ${address}`);
}

/** Such as "Water · Elster TMP-A". */
export function meterKind({ medium, model, manufacturer }: Pick<Meter, "medium" | "model" | "manufacturer">): string {
  return joinWithDots(knownMedium(medium), model ?? manufacturer);
}

/** A pulse counter calls its medium unknown, which says nothing. */
export function knownMedium(medium: string | null | undefined): string | undefined {
  return medium && medium !== "unknown" ? mediumText(medium) : undefined;
}

export function joinWithDots(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join("\u00a0· ");
}

/** Which port or sensor of its device a meter is. */
export function partText({ device, details = {} }: Meter): string | undefined {
  return device && `${"port" in details ? "Port" : "Sensor"} ${device.part}`;
}

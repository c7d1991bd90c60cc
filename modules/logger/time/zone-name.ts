import { frozen } from "../../base/frozen.js";
import { HOUR } from "../../base/time.js";
import type { ZoneRule } from "./rule.js";

/** The lowest and the highest standard offset, in hours, of the zones in each area of the IANA time zone database. */
const AREA_OFFSETS: Readonly<Record<string, readonly number[]>> = frozen({
  Africa: [-1, 4],
  America: [-10, 0],
  Asia: [2, 12],
  Atlantic: [-4, 1],
  Australia: [8, 11],
  Europe: [0, 4],
  Indian: [3, 7],
});

const CENTRAL_EUROPE =
  " Amsterdam Belgrade Berlin Bratislava Brussels Budapest Copenhagen Ljubljana Luxembourg Madrid Oslo Paris Prague Rome Stockholm Vienna Warsaw Zagreb Zurich ";

/** The firmware has no time zone database, so this finds only the plain contradictions. Any unknown name fits. */
export function nameFitsRule(name: string, { standard, daylight }: ZoneRule): boolean {
  const [area = "", place = ""] = name.split("/");
  if (name === "UTC" || name === "Etc/UTC") return standard === 0 && !daylight;
  if (area === "Europe" && CENTRAL_EUROPE.includes(` ${place} `)) return standard === HOUR;
  if (!Object.hasOwn(AREA_OFFSETS, area)) return true;
  const [lowest = 0, highest = 0] = AREA_OFFSETS[area]!;
  return standard >= lowest * HOUR && standard <= highest * HOUR;
}

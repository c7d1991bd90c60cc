import { frozen } from "../base/frozen.js";
import type { DeviceReadout } from "./device-readout.js";
import { SIEMENS_2WR4 } from "./families/2wr4.js";
import { MB_3IC } from "./families/mb-3ic.js";
import { PADPULS } from "./families/padpuls.js";
import { PLMASTER } from "./families/plmaster.js";
import { TMP_A } from "./families/tmp-a.js";
import { fitsHeader } from "./header-pattern.js";
import type { Profile } from "./profile.js";

export const PROFILES = frozen<readonly Profile[]>([TMP_A, PADPULS, MB_3IC, PLMASTER, SIEMENS_2WR4]);

export function profileOf(readout: DeviceReadout): Profile | undefined {
  return PROFILES.find(({ identifies, matches }) => identifies?.(readout) ?? fitsHeader(matches, readout.header));
}

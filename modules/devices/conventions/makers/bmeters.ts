import { frozen } from "../../../base/frozen.js";
import { type Convention, ENERGY_OR_VOLUME, HEAT_AND_COOLING } from "../convention.js";

/** Its records repeat with the same header. Those after the second pair are left as they are. */
export const HYDROCAL_M3 = frozen<Convention>({
  manufacturer: "BMT",
  versions: [0x0b],
  media: HEAT_AND_COOLING,
  rules: [
    { quantities: ENERGY_OR_VOLUME, occurrence: 1, adds: "heating" },
    { quantities: ENERGY_OR_VOLUME, occurrence: 2, adds: "cooling" },
  ],
});

export const HYDROCAL_M4 = frozen<Convention>({
  manufacturer: "BMT",
  versions: [0x1a],
  media: HEAT_AND_COOLING,
  rules: [
    { quantities: ENERGY_OR_VOLUME, tariff: 0, subunit: 0, adds: "heating" },
    { quantities: ENERGY_OR_VOLUME, tariff: 1, adds: "cooling" },
  ],
});

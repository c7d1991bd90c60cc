import { frozen } from "../../../base/frozen.js";
import { type Convention, ENERGY_OR_VOLUME, HEAT_AND_COOLING } from "../convention.js";

/** Elf 2. */
export const APATOR = frozen<Convention>({
  manufacturer: "APA",
  versions: [0x42],
  media: HEAT_AND_COOLING,
  rules: [
    { quantities: ENERGY_OR_VOLUME, subunit: 0, tariff: 0, adds: "heating" },
    { quantities: ENERGY_OR_VOLUME, subunit: 1, adds: "cooling" },
  ],
});

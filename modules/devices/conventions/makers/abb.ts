import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY, ENERGY, ENERGY_OR_POWER, PHASES } from "../convention.js";

/** A and B series, user manual of the A43 and A44. Older meters have other versions, and other subunits. */
export const ABB = frozen<Convention>({
  manufacturer: "ABB",
  versions: [0x20],
  media: ELECTRICITY,
  endsWithStatus: true,
  codes: { ...PHASES, 0: null, 4: "neutral", 5: "l1_l2", 6: "l2_l3", 7: "l3_l1", 114: "partial" },
  ownRecords: {
    19: { is: "active_tariff" },
    38: { is: "error_flags" },
    39: { is: "warning_flags" },
    89: { is: "frequency", exponent: -2 },
    96: { is: "power_factor", exponent: -3 },
  },
  rules: [
    { quantities: ENERGY_OR_POWER, subunit: 1, adds: "backward" },
    { quantities: ENERGY_OR_POWER, subunit: 2, component: "reactive" },
    { quantities: ENERGY_OR_POWER, subunit: 3, component: "reactive", adds: "backward" },
    { quantities: ENERGY_OR_POWER, subunit: 4, component: "apparent" },
    { quantities: ENERGY_OR_POWER, subunit: 5, component: "apparent", adds: "backward" },
    { quantities: ENERGY, subunit: 6, adds: "net" },
    { quantities: ENERGY, subunit: 7, component: "reactive", adds: "net" },
    { quantities: ENERGY, subunit: 8, component: "apparent", adds: "net" },
  ],
});

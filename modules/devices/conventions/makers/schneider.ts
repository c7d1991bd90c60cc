import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY, ENERGY_OR_POWER, PHASES, POWER } from "../convention.js";

/** iEM3000 series, user manual DOCA0005EN. The version is that of the communication board's firmware. */
export const SCHNEIDER = frozen<Convention>({
  manufacturer: "SEC",
  media: ELECTRICITY,
  codes: {
    ...PHASES,
    0: "average",
    4: "average",
    5: "l1_l2",
    6: "l2_l3",
    7: "l3_l1",
    8: "line_to_line_average",
    9: "backward",
    13: "partial",
  },
  ownRecords: { 10: { is: "power_factor" }, 11: { is: "frequency" }, 16: { is: "active_tariff" } },
  rules: [
    { quantities: ENERGY_OR_POWER, subunit: 1, component: "reactive" },
    { quantities: POWER, subunit: 2, component: "apparent" },
  ],
});

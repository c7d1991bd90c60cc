import { frozen } from "../../../base/frozen.js";
import { Coding } from "../../../mbus/records/cursor.js";
import { type Convention, ELECTRICITY, ENERGY, ENERGY_OR_POWER, PHASES, POWER } from "../convention.js";

const ENERGIES = frozen(["energy", "reactive_energy"]);

/** Every energy has VIF FF, then its kind, its scale and its direction. Only the scale 04 is known. */
export const IME_CONTO = frozen<Convention>({
  manufacturer: "IME",
  versions: [0x66],
  media: ELECTRICITY,
  codes: { 4: null, 59: null, 60: "backward" },
  ownRecords: { 0: { is: "energy", exponent: -2 }, 1: { is: "reactive_energy", exponent: -2 } },
  rules: [
    // The total over the tariffs.
    { quantities: ENERGIES, tariff: 5 },
    { quantities: ENERGIES, tariff: 6, adds: "partial" },
  ],
});

export const IME_NEMO = frozen<Convention>({
  manufacturer: "IME",
  versions: [0x1d],
  media: ELECTRICITY,
  codes: PHASES,
  ownRecords: { 90: { is: "frequency", exponent: -1 } },
  rules: [
    // Active, and the positive total.
    { quantities: ENERGY_OR_POWER, subunit: 1 },
    { quantities: ENERGY_OR_POWER, tariff: 1 },
    { quantities: ENERGY_OR_POWER, subunit: 2, component: "reactive" },
    { quantities: ENERGY, tariff: 2, adds: "partial" },
    { quantities: POWER, tariff: 2, adds: "backward" },
    {
      quantities: ["dimensionless"],
      // A later telegram has other plain numbers. The coding keeps whole ones out where it is decoded alone.
      when: ({ telegram, coding }, { phase }) => phase > 0 || (telegram.start === 0 && coding === Coding.real),
      is: "power_factor",
    },
  ],
});

import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY, ENERGY, PHASES, POWER } from "../convention.js";

/** Saia-Burgess ALE3, by its data sheet. */
export const SAIA = frozen<Convention>({
  manufacturer: "SBC",
  media: ELECTRICITY,
  codes: { ...PHASES, 0: null },
  ownRecords: { 19: { is: "active_tariff" }, 104: { is: "transformer_ratio" } },
  rules: [
    { quantities: POWER, subunit: 1, component: "reactive" },
    { quantities: ENERGY, storage: 2, adds: "partial" },
  ],
});

/** The DSZ15DM sends the ALE3's telegram, record for record. */
export const ELTAKO = frozen<Convention>({ ...SAIA, manufacturer: "ELT", versions: [0x01] });

import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY } from "../convention.js";

const PER_PHASE = frozen(["power", "voltage", "current"]);

/** EcoCount Compact. */
export const NZR = frozen<Convention>({
  manufacturer: "NZR",
  versions: [0x00],
  media: ELECTRICITY,
  rules: [
    { quantities: PER_PHASE, storage: 2, adds: "l1" },
    { quantities: PER_PHASE, storage: 4, adds: "l2" },
    { quantities: PER_PHASE, storage: 6, adds: "l3" },
  ],
});

import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY, PHASES } from "../convention.js";

/** wMB-E01. It sends the power of each phase, and no sum. */
export const EBZ = frozen<Convention>({ manufacturer: "EBZ", versions: [0x01], media: ELECTRICITY, codes: PHASES });

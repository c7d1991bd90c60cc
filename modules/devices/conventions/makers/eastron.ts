import { frozen } from "../../../base/frozen.js";
import { type Convention, ELECTRICITY } from "../convention.js";

/** SDM series. It answers CI B1 with its instantaneous values. */
export const EASTRON = frozen<Convention>({
  manufacturer: "PAD",
  versions: [0x01],
  media: ELECTRICITY,
  requests: ["B1"],
});

import { translated } from "../locale/language.js";

/** Remarks on a period's consumption. */
export const notes = translated({
  incomplete: ["Incomplete", "Unvollständig"],
  gap: ["No readings", "Keine Werte"],
  rollover: ["Counter rolled over", "Zählwerk übergelaufen"],
  rewritten: ["Counter was set", "Zählerstand neu gesetzt"],
  exchanged: ["Meter exchanged", "Zählerwechsel"],
  reset: ["Counter fell", "Zählerstand gesunken"],
});

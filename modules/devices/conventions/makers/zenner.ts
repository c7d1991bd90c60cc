import { frozen } from "../../../base/frozen.js";
import { isAllOnes } from "../../../mbus/records/compact-profile.js";
import { RecordCursor } from "../../../mbus/records/cursor.js";
import type { Convention } from "../convention.js";

const VIF_DATE = 0x6c;

/** Water meters and their EDC module. The IUWS sets the century bits to 2 in the years 20xx. */
export const ZENNER = frozen<Convention>({
  manufacturer: "ZRI",
  media: ["water", "warm_water", "hot_water", "cold_water"],
  ignoresCentury: true,
  rules: [{ quantities: ["volume"], when: isUnfilled, problem: "no_data" }],
});

/** A storage that a new meter has not filled yet has all ones in its value and in its date. */
function isUnfilled(record: RecordCursor): boolean {
  if (!record.storage || !isAllOnes(record)) return false;
  for (const other = new RecordCursor(record.bytes); other.next(); ) {
    if (other.storage === record.storage && other.vif === VIF_DATE) return isAllOnes(other);
  }
  return false;
}

// A selection takes a manufacturer only whole, and there are 17,576 of them. These are the ones worth a try.
import type { Findings } from "./findings.js";

/** Codes of makers whose meters are common on wired buses. */
const COMMON =
  "ABB ACW AMT APA AXI BEC BHG BMT CAR DAN DFS DME DWZ DZG EDC EFE ELS ELV EMH EMU ESY FIN GAV GMC GTE GWF HAG HYD " +
  "INV ISK IST ITR ITW JAN KAM LGB LSE LUG MAD MET MUE NZR PAD PIK QDS RAM REL RKE SAP SBC SEC SEN SIE SLB SOC SON " +
  "SPX STV SVM TCH TIP WEH WZG ZPA ZRI ZRM";
const LETTER_BITS = 5;
const LAST_LETTER = 26;
const CODES = 1 << (3 * LETTER_BITS);
/** Nine minutes at 2400 baud. */
const MAX_GUESSES = 2048;

/** The manufacturers on this bus, then the common ones. */
export function* likelyManufacturers(findings: Findings): Generator<number, void> {
  const codes = new Set<number>();
  for (let index = 0; index < findings.count; index++) codes.add(findings.manufacturer(index));
  // A fixed structure has the wildcard in this place.
  codes.delete(0xffff);
  yield* codes;
  for (let at = 0; at < COMMON.length; at += 4) {
    let code = 0;
    for (let letter = at; letter < at + 3; letter++) code = (code << LETTER_BITS) | (COMMON.charCodeAt(letter) - 64);
    if (!codes.has(code)) yield code;
  }
}

/** Meters that answer in step send the AND of their codes, so each has at least its bits. */
export function* manufacturersWithBits(merged: number): Generator<number, void> {
  for (let code = merged, guesses = 0; code < CODES && guesses < MAX_GUESSES; code = (code + 1) | merged) {
    if (!isLetter(code) || !isLetter(code >> LETTER_BITS) || !isLetter(code >> (2 * LETTER_BITS))) continue;
    guesses++;
    yield code;
  }
}

function isLetter(bits: number): boolean {
  return (bits & 31) >= 1 && (bits & 31) <= LAST_LETTER;
}

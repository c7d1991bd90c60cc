import { MAX_PRIMARY_ADDRESS } from "../link/frames.js";
import type { ScanContext } from "./context.js";
import type { Findings } from "./findings.js";
import type { Identification } from "./identifier.js";

/**
 * One pass through the primary addresses. Like the secondary search, it returns early when the strictness rises.
 * `findSelectable` finishes the search by secondary address, which alone tells apart the meters at one address.
 */
export async function searchPrimary(context: ScanContext, findSelectable: () => Promise<void>): Promise<void> {
  const { identifier, findings, prober } = context;
  const { strictness } = identifier;
  const { baud } = prober;
  for (let address = 0; address <= MAX_PRIMARY_ADDRESS && identifier.strictness === strictness; address++) {
    context.onProgress("primary", address, address / (MAX_PRIMARY_ADDRESS + 1));
    if (findings.countAt(address, baud) > 1) continue;
    let result = await identifier.identify(address);
    // Interference corrupts one answer; a second meter corrupts every one.
    if (result.kind === "collision" || result.kind === "no-data") result = await identifier.identify(address);
    if (result.kind === "empty") continue;
    if (result.kind === "meter" && result.meter.selectable) {
      identifier.record(result.meter, result.telegram);
      if (result.mayHide) await findSelectable();
      continue;
    }
    await findSelectable();
    const meter = result.kind === "meter" ? result.meter : undefined;
    const selectable = findings.countAt(address, baud) + countWithoutPrimary(findings, result);
    // Beside selectable meters, a telegram that names none of them is their answers merged.
    const isKnown = meter !== undefined && (meter.secondary === null || findings.indexOf(meter) >= 0);
    if (result.kind === "meter" && !selectable) identifier.record(result.meter, result.telegram);
    else if (selectable < 2 && !isKnown) {
      findings.report({ code: result.kind === "no-data" ? "no-data" : "collision", address, baud });
    }
  }
}

/** How many meters of unknown primary address may have merged into this answer. One alone merges with nothing. */
function countWithoutPrimary(findings: Findings, result: Identification): number {
  const secondary = result.kind === "meter" ? result.meter.secondary : null;
  if (result.kind !== "collision" && !secondary) return 0;
  const count = findings.countMergeCandidates(secondary);
  return count > 1 ? count : 0;
}

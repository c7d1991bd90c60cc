import type { Findings } from "./findings.js";
import type { Identifier } from "./identifier.js";
import type { ScanMethod } from "./options.js";
import type { Prober } from "./prober.js";

/** What the searches by primary and by secondary address work with. */
export interface ScanContext {
  readonly prober: Prober;
  readonly identifier: Identifier;
  readonly findings: Findings;
  /** `done` is the completed share of this search. */
  onProgress(method: ScanMethod, address: number | string, done: number): void;
}

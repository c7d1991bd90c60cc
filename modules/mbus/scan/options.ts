import { Failure } from "../../base/failure.js";
import { validate } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { ANY_METER } from "../master/mask.js";
import { BAUD_RATES, USUAL_BAUD_RATES } from "../master/target.js";

export const SCAN_FIELDS = frozen({
  method: { type: "choice", choices: ["both", "secondary", "primary"], optional: true, label: "Addresses to search" },
  bauds: {
    type: "list",
    item: { type: "choice", choices: BAUD_RATES },
    maxLength: BAUD_RATES.length,
    default: USUAL_BAUD_RATES,
    label: "Baud rates",
  },
  mask: {
    type: "text",
    maxLength: 16,
    pattern: "(?:[0-9A-Fa-f]{8}){1,2}",
    expected: "an id of 8 characters or a secondary address of 16, with F as the wildcard, such as 1234FFFF",
    optional: true,
    label: "Only secondary addresses that match",
  },
  patient: { type: "boolean", default: false, label: "Wait for late meters, and ask twice" },
});

export type ScanMethod = "primary" | "secondary";

export interface ScanOptions {
  readonly method: ScanMethod | "both";
  readonly bauds: readonly number[];
  /** 16 characters. */
  readonly mask: string;
  readonly patient: boolean;
}

/** Checks a user's input. With no method, a scan searches both kinds of address, or only under its mask. */
export function scanOptions(input: unknown): ScanOptions {
  const { method, bauds, mask, patient } = validate(SCAN_FIELDS, input);
  if (!bauds.length) throw new Failure("no-baud-rate", "Name at least one baud rate, or leave the list out.");
  if (mask && method && method !== "secondary") {
    throw new Failure(
      "mask-needs-secondary",
      "A mask limits a scan by secondary address. Leave out the one or the other.",
    );
  }
  return {
    method: method ?? (mask ? "secondary" : "both"),
    bauds: [...new Set(bauds)],
    mask: mask?.toUpperCase().padEnd(ANY_METER.length, "F") ?? ANY_METER,
    patient,
  };
}

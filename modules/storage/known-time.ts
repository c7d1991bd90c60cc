import { SECOND } from "../base/time.js";
import type { Clock } from "../platform/clock.js";

// A clock that starts at 1970 or 2000 has not been set, and ISO 8601 ends with the year 9999.
const EARLIEST = 978_307_200;
const LATEST = 253_370_764_800;

/** Whole seconds since 1970 in UTC, or undefined if the clock has no believable time. */
export function knownSeconds(clock: Clock): number | undefined {
  const seconds = Math.floor((clock.utc() ?? 0) / SECOND);
  return seconds >= EARLIEST && seconds < LATEST ? seconds : undefined;
}

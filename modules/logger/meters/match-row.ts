import { Failure } from "../../base/failure.js";
import type { MeterEntry } from "./entry.js";
import type { MeterList } from "./list.js";

/** What a row of an imported list or of a backup says about which meter it means. */
export interface Row extends Pick<MeterEntry, "address" | "fabricationNumber"> {
  readonly number: number | null;
  readonly baud: number | undefined;
  /** A backup is a list of its own: it is never refused because of the list that it replaces. */
  readonly isRestore: boolean;
}

export interface Match {
  readonly entry: MeterEntry;
  /** The row's address is less exact than the entry's: a primary address, or an id that several meters have. */
  readonly keepsAddress: boolean;
}

/** The listed meter that a row stands for. Throws if it could be either of two. */
export function matchRow(list: MeterList, row: Row): Match | undefined {
  const direct = choose(list.matching(row.address, row.fabricationNumber), row);
  if (direct) return { entry: direct.entry, keepsAddress: direct.several && !row.isRestore };
  const byPrimary = row.isRestore ? undefined : choose(list.answeringAt(row.address, row.baud), row);
  return byPrimary && { entry: byPrimary.entry, keepsAddress: true };
}

/** Prefers the entry with the row's very address, and then the one with its number. */
function choose(candidates: Iterable<MeterEntry>, row: Row): { entry: MeterEntry; several: boolean } | undefined {
  const rank = ({ address, number }: MeterEntry): number =>
    2 * Number(address === row.address) + Number(number === row.number);
  let best: MeterEntry | undefined;
  let rival: MeterEntry | undefined;
  let count = 0;
  for (const entry of candidates) {
    count++;
    if (!best || rank(entry) > rank(best)) {
      best = entry;
      rival = undefined;
    } else if (rank(entry) === rank(best)) rival ??= entry;
  }
  if (!rival) return best && { entry: best, several: count > 1 };
  if (row.isRestore) return undefined;
  const details = { address: row.address, first: best!.number, second: rival.number };
  const message = `${row.address} fits meters ${details.first} and ${details.second}. Give the full secondary address or the number.`;
  throw new Failure("ambiguous-meter", message, details);
}

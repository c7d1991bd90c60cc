import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { LatestReading } from "../../logger/polling/recorder.js";
import type { DataRecord } from "../../mbus/records/reading.js";

/** What is published of a meter: its latest reading, and the logged values that the stored telegrams lack. */
export interface MeterState extends LatestReading {
  readonly added: readonly DataRecord[];
  /** The keys of those among `added` that are from an earlier readout. */
  readonly stale: readonly string[];
}

export function stateOf(logger: Logger, entry: MeterEntry): MeterState | undefined {
  const latest = logger.latest(entry);
  if (!latest) return undefined;
  const { stale } = logger.logged(entry, () => undefined)!;
  if (!latest.partial && !stale.length) return { ...latest, added: [], stale };
  const { logged } = logger.logged(entry, (record) => record)!;
  const candidates = latest.partial ? logged : logged.filter(({ key }) => stale.includes(key));
  const present = candidates.length ? latest.reading.pick(candidates.map(({ key }) => key)) : [];
  return { ...latest, added: candidates.filter(({ key }) => !present.some((record) => record.key === key)), stale };
}

export function* recordsOf({ reading, added }: MeterState): Generator<DataRecord, void> {
  yield* reading.records();
  yield* added;
}

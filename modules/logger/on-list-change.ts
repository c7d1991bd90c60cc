import type { MeterEntry } from "./meters/entry.js";
import type { ListChange } from "./meters/list.js";
import type { LoggerParts } from "./parts.js";

/** Brings the schedule, the health and the stored data of a meter in line with its entry. */
export function onListChange(parts: LoggerParts, change: ListChange, number: number, previous?: MeterEntry): void {
  const { meters, identities, poller, wear, notifier, scheduler } = parts;
  const entry = meters.get(number);
  if (entry) identities.updateHistory(entry);
  if (!entry) onRemoved(parts, previous!);
  else if (change === "added") poller.restart(entry);
  else onChanged(parts, entry, previous);
  if (entry?.interval !== previous?.interval) wear.restart();
  notifier.emit(change, number, previous);
  scheduler.wake();
}

function onRemoved({ schedule, health, silentMeters, identities, store }: LoggerParts, entry: MeterEntry): void {
  schedule.stop(entry.number);
  health.reset(entry.number);
  silentMeters.set(entry.number, false);
  identities.detach(entry);
  store.readouts.delete(entry.number);
}

function onChanged(parts: LoggerParts, entry: MeterEntry, previous: MeterEntry | undefined): void {
  const { health, poller, schedule, localClock } = parts;
  const differs = (name: "source" | "address"): boolean => previous !== undefined && entry[name] !== previous[name];
  // The user is most likely correcting what kept the meter from being read, and wants to see the result.
  const isCorrection = health.state(entry.number) !== "ok" && !differs("source");
  if (isCorrection || differs("address")) poller.restart(entry);
  else schedule.setInterval(entry.number, entry.interval, localClock.now());
}

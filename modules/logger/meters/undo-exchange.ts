import { Failure } from "../../base/failure.js";
import { ANY_METER } from "../../mbus/master/mask.js";
import type { PhysicalMeter } from "../history/catalog.js";
import type { History } from "../history/history.js";
import type { LoggerParts } from "../parts.js";
import type { MeterEntry } from "./entry.js";
import { duplicateMeter } from "./list.js";

type Parts = Pick<LoggerParts, "store" | "history" | "meters" | "health" | "reporter">;

/**
 * Takes the wrong meter out of an entry's history. That is the present one, unless the right one has returned since
 * (A, B, A), as it does when a mistyped address is corrected.
 */
export function undoExchange(parts: Parts, entry: MeterEntry, address: string | undefined): MeterEntry {
  const { history, meters, reporter } = parts;
  const present = history.physicalMeter(entry.source);
  const previous = present && predecessorOf(history, present);
  if (!previous) throw new Failure("no-exchange", `Meter ${entry.number} has had no exchange that could be undone.`);
  const earlier = predecessorOf(history, previous);
  const hasReturned = earlier?.identity === present.identity;
  if (hasReturned) {
    const edited = meters.preview(entry.number, { address });
    meters.save({ ...edited, replaces: predecessorOf(history, earlier)?.id ?? null });
    const first = firstSourceOf(history, present);
    history.updatePhysicalMeter(first.source, { ...first, replaces: earlier.source });
  } else {
    goBack(parts, entry, previous, address);
  }
  const wrong = hasReturned ? previous : present;
  discard(history, wrong);
  reporter.exchangeUndone(entry.number, wrong.id);
  return meters.require(entry.number);
}

/** The last meter that was in the entry's place before this one. */
export function predecessorOf(history: History, meter: PhysicalMeter): PhysicalMeter | undefined {
  return history.physicalMeter(firstSourceOf(history, meter).replaces);
}

/** After an undone exchange, one meter has several sources in a row. */
function firstSourceOf(history: History, meter: PhysicalMeter): PhysicalMeter {
  let first = meter;
  for (;;) {
    const before = history.physicalMeter(first.replaces);
    if (before?.identity !== meter.identity) return first;
    first = before;
  }
}

function goBack(parts: Parts, { number }: MeterEntry, previous: PhysicalMeter, address = previous.id): void {
  const { store, history, meters, health } = parts;
  const { source, identity, id } = previous;
  const holder = meters.findIdentity(identity);
  if (holder) throw duplicateMeter(id, holder.number);
  const edited = meters.preview(number, { address });
  const replaces = predecessorOf(history, previous)?.id ?? null;
  store.readouts.delete(number);
  health.reset(number);
  // The next readout fills in the rest of the secondary address.
  const secondary = id + ANY_METER.slice(id.length);
  meters.save({ ...edited, source, identity, secondary, primary: null, replaces, move: null });
}

function discard(history: History, meter: PhysicalMeter): void {
  for (let info: PhysicalMeter | undefined = meter; info?.identity === meter.identity; ) {
    const { source, replaces }: PhysicalMeter = info;
    history.discard(source);
    info = history.physicalMeter(replaces);
  }
}

import type { Decimal } from "../base/decimal.js";
import { HOUR } from "../base/time.js";
import type { PhysicalMeter, Series } from "../logger/history/catalog.js";
import { PERIODS } from "../logger/history/periods.js";
import { isConsumption } from "../logger/history/series.js";
import type { TimeZone } from "../logger/time/zone.js";
import { type Basis, weaker } from "./basis.js";
import type { CounterTotal } from "./counter-total.js";
import type { Note } from "./period-total.js";
import type { Place } from "./place.js";

/** One counter of one physical meter. A listed meter of which nothing is known in the period has a row of nulls. */
export interface ReportRow {
  /** Null for a meter that has left the list. */
  meter: number | null;
  name: string;
  id: string | null;
  manufacturer: string | null;
  medium: string | null;
  key: string | null;
  valueName: string | null;
  quantity: string | null;
  unit: string | null;
  /** `start` and `end` are readings, and `consumption` is what was counted between them. */
  startTime: string | null;
  start: Decimal | null;
  endTime: string | null;
  end: Decimal | null;
  consumption: Decimal | null;
  /** Whether the period is over, and `consumption` covers it from end to end. */
  complete: boolean;
  notes: readonly Note[];
  /** The consumption over exactly the period. With the basis `partial`, over the part that is covered. */
  total: Decimal | null;
  /** The weaker of the two boundaries' own. */
  basis: Basis;
  startBasis: Basis;
  endBasis: Basis;
  /** The counter at the boundaries, as `total` takes it. */
  startValue: Decimal | null;
  endValue: Decimal | null;
  /** Whether the meter was put into its place or taken out of it within the period. */
  exchange: "installed" | "removed" | "both" | null;
}

export function emptyRow(meter: number, name: string, info: PhysicalMeter | undefined): ReportRow {
  return {
    meter: meter || null,
    name,
    id: info?.id || null,
    manufacturer: info?.manufacturer ?? null,
    medium: info?.medium ?? null,
    key: null,
    valueName: null,
    quantity: null,
    unit: null,
    startTime: null,
    start: null,
    endTime: null,
    end: null,
    consumption: null,
    complete: false,
    notes: [],
    total: null,
    basis: "partial",
    startBasis: "partial",
    endBasis: "partial",
    startValue: null,
    endValue: null,
    exchange: null,
  };
}

/** Undefined if the period has neither a reading nor a total. */
export function reportRow(
  { zone, now = Infinity }: { readonly zone: TimeZone; readonly now: number | undefined },
  info: PhysicalMeter,
  place: Place,
  series: Series,
  counter: CounterTotal,
): ReportRow | undefined {
  const row = emptyRow(place.meter, info.name, info);
  const { steps } = counter;
  const { first, from, to } = steps;
  const end = steps.last ?? counter.lastInPeriod;
  const isCounter = isConsumption(series);
  if (isCounter) setTotal(row, place, counter, now);
  if (!end && !row.total) return undefined;
  row.key = series.key;
  row.valueName = series.name;
  row.quantity = series.quantity;
  row.unit = series.unit;
  if (!end) return row;
  row.startTime = first ? zone.iso(first.utc) : null;
  row.start = first?.value ?? null;
  row.endTime = zone.iso(end.utc);
  row.end = end.value;
  row.consumption = isCounter ? steps.amount : null;
  row.complete = to <= now && (isCounter ? steps.complete : to - end.utc <= PERIODS.month.tolerance);
  if (isCounter) row.notes = steps.notes;
  const exchanged = (place.successor && end.utc < to) || (place.predecessor && (first ?? end).utc > from + HOUR);
  if (exchanged) row.notes = [...row.notes, "exchanged"];
  return row;
}

function setTotal(row: ReportRow, place: Place, { start, end }: CounterTotal, now: number): void {
  const opening = start.value();
  const closing = end.value();
  if (!opening || !closing) return;
  const installed = place.predecessor !== 0 && !start.before && opening.basis === "partial";
  const removed = place.successor !== 0 && !end.after && closing.basis === "partial";
  row.startBasis = installed && place.isCoveredBefore(opening.point.utc, start.utc) ? "read" : opening.basis;
  row.endBasis = end.utc <= now ? closing.basis : "partial";
  if (removed && place.isCoveredAfter(closing.point.utc, end.utc)) row.endBasis = "read";
  if (installed) row.exchange = removed ? "both" : "installed";
  else if (removed) row.exchange = "removed";
  // Without a total the row stays `partial`. Only a wrong clock can put the end before the start.
  const total = closing.advance.minus(opening.advance);
  if (total.coefficient < 0n || (total.coefficient === 0n && closing.point.utc === opening.point.utc)) return;
  row.total = total;
  row.basis = weaker(row.startBasis, row.endBasis);
  row.startValue = opening.point.value;
  row.endValue = closing.point.value;
}

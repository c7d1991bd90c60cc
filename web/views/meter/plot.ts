import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { type Query, withQuery } from "../../api/client.js";
import type { Meter, Series } from "../../api/types.js";
import { midnight, type Span, spanAround } from "../../locale/spans.js";
import { formatTime, formatWallTime, today } from "../../locale/times.js";

/** A place in the list, or the id of a meter that has left it. */
export type Plotted = { meter: Meter; id?: undefined } | { meter?: undefined; id: string };

export function historyQuery({ meter, id }: Plotted): Query {
  return { meter: meter?.number, id };
}

export function pathOf({ meter, id }: Plotted, route: "series" | "consumption", query: Query): string {
  return withQuery(meter ? `/api/meters/${meter.number}/${route}` : `/api/${route}`, { id, ...query });
}

/** What both kinds of chart are given. */
export interface PlotProps {
  plotted: Plotted;
  series: Series;
  span: Span;
  label: string;
}

/** Only the current span can still change. */
export function isCurrent({ to }: Span): boolean {
  return to > today();
}

export function pollIntervalFor(span: Span): number | undefined {
  return isCurrent(span) ? MINUTE : undefined;
}

/** The time axis of a span. Hours are labelled where they begin, days and months in their middle. */
export function axisOf({ unit, from, to }: Span): { from: number; to: number; labels: [number, string][] } {
  const axis = { from: midnight(from), to: midnight(to), labels: [] as [number, string][] };
  if (unit === "day") {
    for (let at = axis.from; at < axis.to; at += HOUR) axis.labels.push([at, formatTime(at, "time")]);
    return axis;
  }
  const style = ({ week: "dayAndMonth", month: "day", year: "month" } as const)[unit];
  const partUnit = unit === "year" ? "month" : "day";
  for (let part = spanAround(from, partUnit); part.from < to; part = spanAround(part.to, partUnit)) {
    axis.labels.push([(midnight(part.from) + midnight(part.to)) / 2, formatWallTime(part.from, style)]);
  }
  return axis;
}

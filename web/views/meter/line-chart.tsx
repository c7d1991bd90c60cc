import type { VNode } from "preact";
import { SECOND } from "../../../modules/base/time.js";
import { withQuery } from "../../api/client.js";
import type { HistoryRow } from "../../api/types.js";
import { Chart, type Mark } from "../../chart/chart.js";
import { withGaps } from "../../chart/gaps.js";
import { numbers, toDouble } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { notes } from "../../text/notes.js";
import { amountText } from "../../text/records.js";
import { Loaded } from "../../ui/states.js";
import { axisOf, historyQuery, isCurrent, type PlotProps, pollIntervalFor } from "./plot.js";
import { text } from "./text.js";

/** Seconds between points, so that a span has a few hundred at most. */
const STEP_OF_SPAN = { day: 300, week: 1800, month: 7200, year: 86_400 };
/** In seconds. That of a removed meter is no longer known. */
const USUAL_INTERVAL = 3600;

/** An instantaneous value over time, such as a power or a temperature. */
export function LineChart({ plotted, series: { key, unit }, span, label }: PlotProps): VNode {
  const step = STEP_OF_SPAN[span.unit];
  const query = { ...historyQuery(plotted), key, tier: "readings", from: span.from, to: span.to, step };
  const history = useGet<HistoryRow[]>(withQuery("/api/history", query), pollIntervalFor(span));
  useReloadOnChange(history, isCurrent(span) && plotted.meter?.revision);
  const interval = Math.max(step, plotted.meter?.interval ?? USUAL_INTERVAL) * SECOND;
  const axis = axisOf(span);
  return (
    <Loaded from={history}>
      {(rows) => {
        const marks = marksOf(rows, interval, Math.min(axis.to, Date.now()), unit);
        return <Chart kind="line" label={label} marks={marks} summary={summaryOf(marks, unit)} {...axis} />;
      }}
    </Loaded>
  );
}

function marksOf(rows: readonly HistoryRow[], interval: number, until: number, unit: string | null): Mark[] {
  const points = rows.map(({ time, value }) => ({
    at: Date.parse(time!),
    value: value === null ? null : toDouble(value),
  }));
  return withGaps(
    points.sort((a, b) => a.at - b.at),
    interval,
    until,
  ).map(({ start, end, value }) => ({
    start,
    end,
    value,
    describe: () =>
      value === null
        ? [`${formatTime(start)} – ${formatTime(end)}`, notes.gap]
        : [formatTime(start), amountText(value, unit)],
  }));
}

function summaryOf(marks: readonly Mark[], unit: string | null): [string, string] {
  const values = marks.flatMap(({ value }) => value ?? []);
  if (!values.length) return [text.range, notes.gap];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  return [text.range, `${min === max ? "" : `${numbers.exact(min)} … `}${amountText(max, unit)}`];
}

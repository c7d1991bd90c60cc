import type { VNode } from "preact";
import { Decimal } from "../../../modules/base/decimal.js";
import type { Consumption } from "../../api/types.js";
import { Chart, type Mark } from "../../chart/chart.js";
import { toDecimal, toDouble } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { joinWithDots } from "../../text/meters.js";
import { notes } from "../../text/notes.js";
import { amountText } from "../../text/records.js";
import { Loaded } from "../../ui/states.js";
import { axisOf, isCurrent, type PlotProps, pathOf, pollIntervalFor } from "./plot.js";
import { text } from "./text.js";

const PERIOD_OF_SPAN = { day: "hour", week: "day", month: "day", year: "month" };

export function ConsumptionChart({ plotted, series, span, label }: PlotProps): VNode {
  const query = {
    key: series.key,
    unit: series.unit ?? undefined,
    period: PERIOD_OF_SPAN[span.unit],
    from: span.from,
    to: span.to,
  };
  const consumption = useGet<Consumption>(pathOf(plotted, "consumption", query), pollIntervalFor(span));
  useReloadOnChange(consumption, isCurrent(span) && plotted.meter?.revision);
  return (
    <Loaded from={consumption}>
      {(data) => <Chart kind="bars" label={label} marks={marksOf(data)} summary={summaryOf(data)} {...axisOf(span)} />}
    </Loaded>
  );
}

/** What has not begun yet is no gap. */
function marksOf({ periods, period, unit }: Consumption): Mark[] {
  const begun = periods.filter(({ start, value }) => value !== null || Date.parse(start) <= Date.now());
  return begun.map(({ start, end, value, complete, notes: happened }) => ({
    start: Date.parse(start),
    end: Date.parse(end),
    value: value === null ? null : toDouble(value),
    partial: !complete,
    describe() {
      const when =
        period === "hour"
          ? `${formatTime(start, "time")} – ${formatTime(end, "time")}`
          : formatTime(start, period === "day" ? "weekday" : "monthAndYear");
      if (value === null) return [when, notes.gap];
      return [
        joinWithDots(when, !complete && notes.incomplete, ...happened.map((note) => notes[note])),
        amountText(value, unit),
      ];
    },
  }));
}

function summaryOf({ periods, unit }: Consumption): [string, string] {
  const amounts = periods.flatMap(({ value }) => (value === null ? [] : toDecimal(value)));
  const total = amounts.reduce((sum, amount) => sum.plus(amount), new Decimal(0n));
  return [text.consumption, amounts.length ? amountText(total, unit) : notes.gap];
}

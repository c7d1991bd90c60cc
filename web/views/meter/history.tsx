import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND } from "../../../modules/base/time.js";
import type { Meter, Series } from "../../api/types.js";
import { type SpanUnit, spanAround } from "../../locale/spans.js";
import { today } from "../../locale/times.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { joinWithDots, meterTitle } from "../../text/meters.js";
import { seriesName } from "../../text/records.js";
import { CsvButton } from "../../ui/button.js";
import { type Option, Segments, Select } from "../../ui/choices.js";
import { Card } from "../../ui/layout.js";
import { SpanStepper } from "../../ui/span-stepper.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { ConsumptionChart } from "./consumption-chart.js";
import { LineChart } from "./line-chart.js";
import { historyQuery, type Plotted, pathOf } from "./plot.js";
import { text } from "./text.js";

const BAR_SPANS: readonly Option<SpanUnit>[] = [
  ["day", text.hours],
  ["month", text.days],
  ["year", text.months],
];
const LINE_SPANS: readonly Option<SpanUnit>[] = [
  ["day", text.day],
  ["week", text.week],
  ["month", text.month],
];

export function MeterHistory({ meter }: { meter: Meter }): VNode {
  return <History plotted={{ meter }} />;
}

export function RemovedMeterHistory({ id }: { id: string }): VNode {
  return <History plotted={{ id }} />;
}

function History({ plotted }: { plotted: Plotted }): VNode {
  const series = useGet<Series[]>(pathOf(plotted, "series", { perUnit: true }), (all) =>
    all.length ? undefined : 3 * SECOND,
  );
  useReloadOnChange(series, plotted.meter?.revision);
  return (
    <Card>
      <Loaded from={series}>
        {(all) =>
          all.length ? (
            <SeriesChart plotted={plotted} all={all} />
          ) : (
            <Placeholder icon="chart" title={text.noHistory} advice={text.noHistoryAdvice} />
          )
        }
      </Loaded>
    </Card>
  );
}

/** A counter is shown as bars of its consumption, anything else as a line. */
function SeriesChart({ plotted, all }: { plotted: Plotted; all: readonly Series[] }): VNode {
  const { meter } = plotted;
  // After an exchange from kWh to MJ, one key has two series.
  const nameOf = (each: Series): string =>
    joinWithDots(seriesName(meter, each), all.some((other) => other !== each && other.key === each.key) && each.unit);
  const [series, setSeries] = useState(all.find(({ counter }) => counter) ?? all[0]!);
  const [wanted, setUnit] = useState<SpanUnit>("month");
  const [date, setDate] = useState(today);
  const spans = series.counter ? BAR_SPANS : LINE_SPANS;
  const unit = spans.some(([each]) => each === wanted) ? wanted : "month";
  const span = spanAround(date, unit);
  const label = seriesName(meter, series);
  const Content = series.counter ? ConsumptionChart : LineChart;
  const csv = { path: "/api/export.csv", name: meterTitle(meter ?? { name: "", id: plotted.id!, address: "" }) };
  return (
    <>
      <div class="toolbar">
        {all.length > 1 && (
          <Select
            label={text.series}
            options={all.map((each) => [idOf(each), nameOf(each)])}
            value={idOf(series)}
            onChange={(id) => setSeries(all.find((each) => idOf(each) === id)!)}
          />
        )}
        <Segments label={text.period} options={spans} value={unit} onChange={setUnit} />
        <SpanStepper
          span={span}
          onChange={(first) => setDate(spanAround(first, unit).to > today() ? today() : first)}
        />
      </div>
      <div class="plot">
        <Content {...{ plotted, series, span, label }} />
      </div>
      <div class="row actions">
        <CsvButton {...csv} query={{ ...historyQuery(plotted), from: span.from, to: span.to, closing: true }}>
          {text.csvShown}
        </CsvButton>
        <CsvButton {...csv} query={historyQuery(plotted)}>
          {text.csvAll}
        </CsvButton>
      </div>
    </>
  );
}

function idOf({ key, unit }: Series): string {
  return `${key} ${unit}`;
}

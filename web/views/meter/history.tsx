import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND } from "../../../modules/base/time.js";
import type { Meter, Series } from "../../api/types.js";
import { type SpanUnit, spanAround } from "../../locale/spans.js";
import { today } from "../../locale/times.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { meterTitle } from "../../text/meters.js";
import { seriesName } from "../../text/records.js";
import { CsvButton } from "../../ui/button.js";
import { type Option, Segments, Select } from "../../ui/choices.js";
import { Card } from "../../ui/layout.js";
import { SpanStepper } from "../../ui/span-stepper.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { ConsumptionChart } from "./consumption-chart.js";
import { LineChart } from "./line-chart.js";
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
  const series = useGet<Series[]>(`/api/meters/${meter.number}/series`, (all) => (all.length ? undefined : 3 * SECOND));
  useReloadOnChange(series, meter.revision);
  return (
    <Card>
      <Loaded from={series}>
        {(all) =>
          all.length ? (
            <SeriesChart meter={meter} all={all} />
          ) : (
            <Placeholder icon="chart" title={text.noHistory} advice={text.noHistoryAdvice} />
          )
        }
      </Loaded>
    </Card>
  );
}

/** A counter is shown as bars of its consumption, anything else as a line. */
function SeriesChart({ meter, all }: { meter: Meter; all: readonly Series[] }): VNode {
  const [series, setSeries] = useState(all.find(({ counter }) => counter) ?? all[0]!);
  const [wanted, setUnit] = useState<SpanUnit>("month");
  const [date, setDate] = useState(today);
  const spans = series.counter ? BAR_SPANS : LINE_SPANS;
  const unit = spans.some(([each]) => each === wanted) ? wanted : "month";
  const span = spanAround(date, unit);
  const label = seriesName(meter, series);
  const Content = series.counter ? ConsumptionChart : LineChart;
  const csv = { path: "/api/export.csv", name: meterTitle(meter) };
  return (
    <>
      <div class="toolbar">
        {all.length > 1 && (
          <Select
            label={text.series}
            options={all.map((each) => [each.key, seriesName(meter, each)])}
            value={series.key}
            onChange={(key) => setSeries(all.find((each) => each.key === key)!)}
          />
        )}
        <Segments label={text.period} options={spans} value={unit} onChange={setUnit} />
        <SpanStepper
          span={span}
          onChange={(first) => setDate(spanAround(first, unit).to > today() ? today() : first)}
        />
      </div>
      <div class="plot">
        <Content {...{ meter, series, span, label }} />
      </div>
      <div class="row actions">
        <CsvButton {...csv} query={{ meter: meter.number, from: span.from, to: span.to }}>
          {text.csvShown}
        </CsvButton>
        <CsvButton {...csv} query={{ meter: meter.number }}>
          {text.csvAll}
        </CsvButton>
      </div>
    </>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { withQuery } from "../../api/client.js";
import type { Report } from "../../api/types.js";
import { spanAround, spanText } from "../../locale/spans.js";
import { formatTime, today } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { joinWithDots } from "../../text/meters.js";
import { Button, CsvButton } from "../../ui/button.js";
import { Card, Heading } from "../../ui/layout.js";
import { SpanStepper } from "../../ui/span-stepper.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { NoMeters } from "../overview/overview.js";
import { ReportTable } from "./table.js";
import { text } from "./text.js";

const TIERS = ["monthly", "daily", "all"] as const;

export function Reports(): VNode {
  const { name, meters, history } = useDevice().status;
  const thisMonth = spanAround(today(), "month");
  // Bills are made for the last month, once there is one.
  const hasPast = (history.daily.oldest ?? thisMonth.from) < thisMonth.from;
  const [date, setDate] = useState(spanAround(today(), "month", hasPast ? -1 : 0).from);
  const span = spanAround(date, "month");
  const month = date.slice(0, 7);
  const report = useGet<Report>(withQuery("/api/report", { month }));
  const buttons = (
    <>
      <Button icon="print" onClick={() => print()}>
        {text.print}
      </Button>
      <CsvButton path="/api/report.csv" query={{ month }} name={`${text.title} ${month}`}>
        {text.csv}
      </CsvButton>
    </>
  );
  const isEmpty = report.data?.rows.length === 0;
  return (
    <>
      <Heading title={text.title} aside={!isEmpty && buttons} />
      <p class="print-only">{joinWithDots(spanText(span), name, text.printed(formatTime(Date.now(), "date")))}</p>
      <div class="row screen-only">
        <SpanStepper span={span} onChange={setDate} />
      </div>
      {isEmpty && !meters.count ? (
        <NoMeters />
      ) : (
        <Card>
          <Loaded from={report}>
            {({ rows }) =>
              isEmpty ? (
                <Placeholder icon="report" title={text.empty} advice={text.emptyAdvice} />
              ) : (
                <ReportTable rows={rows} />
              )
            }
          </Loaded>
        </Card>
      )}
      <div class="screen-only">
        <Card title={text.export} subtitle={text.exportAdvice}>
          <div class="row actions">
            {TIERS.map((tier) => (
              <CsvButton key={tier} path="/api/export.csv" query={{ tier }} name={text[tier]}>
                {text[tier]}
              </CsvButton>
            ))}
          </div>
        </Card>
      </div>
    </>
  );
}

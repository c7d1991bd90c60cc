import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { withQuery } from "../../api/client.js";
import type { Meter, Report } from "../../api/types.js";
import { useDevice } from "../../state/device.js";
import { useWholeMeterList } from "../../state/meters.js";
import { useGet } from "../../state/resource.js";
import { joinWithDots } from "../../text/meters.js";
import { CsvButton, LinkButton } from "../../ui/button.js";
import { Card, Heading } from "../../ui/layout.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { NoMeters } from "../overview/overview.js";
import { billedRows, PrintButton, useImprint } from "./parts.js";
import { type Period, periodText, queryOf } from "./period.js";
import { PeriodChooser } from "./period-chooser.js";
import { FlatTable, MainMeterTable } from "./sums.js";
import { MeterTable } from "./table.js";
import { text } from "./text.js";

/** The consumption of a period: by flat, by main meter and by meter. */
export function Statement({ period }: { period: Period }): VNode {
  const { count } = useDevice().status.meters;
  const query = queryOf(period);
  const report = useGet<Report>(withQuery("/api/report", query));
  const meters = useWholeMeterList();
  const printTitle = joinWithDots(periodText(period), useImprint());
  const isEmpty = report.data?.rows.length === 0;
  const buttons = (
    <>
      <PrintButton />
      <CsvButton path="/api/report.csv" query={query} name={`${text.title} ${query.month ?? periodText(period)}`}>
        {text.csv}
      </CsvButton>
    </>
  );
  return (
    <>
      <Heading title={text.title} aside={!isEmpty && buttons} />
      <PeriodChooser period={period} />
      {!isEmpty ? (
        <Loaded from={report}>
          {(loaded) => (
            <Loaded from={meters}>{(all) => <Tables report={loaded} meters={all} printTitle={printTitle} />}</Loaded>
          )}
        </Loaded>
      ) : count ? (
        <Card>
          <Placeholder icon="report" title={text.empty} advice={text.emptyAdvice} />
        </Card>
      ) : (
        <NoMeters />
      )}
      {meters.data?.some(({ flat }) => flat) && (
        <div class="screen-only">
          <Card title={text.information} subtitle={text.informationAdvice}>
            <div class="row actions">
              <LinkButton icon="report" to={`/reports/information${period.kind === "month" ? `/${period.from}` : ""}`}>
                {text.showInformation}
              </LinkButton>
            </div>
          </Card>
        </div>
      )}
    </>
  );
}

function Tables({ report, ...shared }: { report: Report; meters: readonly Meter[]; printTitle: string }): VNode {
  const rows = useMemo(() => billedRows(report), [report]);
  return (
    <>
      <FlatTable rows={rows} {...shared} />
      <MainMeterTable rows={rows} {...shared} />
      <Card title={text.meterReadings}>
        <MeterTable rows={report.rows} {...shared} />
      </Card>
      {rows.some(({ basis }) => basis === "estimated") && <p class="muted">{text.estimateLegend}</p>}
    </>
  );
}

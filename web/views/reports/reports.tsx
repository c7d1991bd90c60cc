import type { VNode } from "preact";
import { useObservable } from "../../base/observable.js";
import { CSV_DIALECTS, chooseCsvDialect, csvDialect } from "../../locale/csv-dialect.js";
import { spanAround } from "../../locale/spans.js";
import { today } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { useRoute } from "../../state/route.js";
import { CsvButton } from "../../ui/button.js";
import { Select } from "../../ui/choices.js";
import { Card, Disclosure, Heading } from "../../ui/layout.js";
import { RemovedMeterHistory } from "../meter/history.js";
import { SectionForm } from "../settings/section-form.js";
import { Information } from "./information.js";
import { isDate, periodAt, periodOfRoute } from "./period.js";
import { Statement } from "./statement.js";
import { text } from "./text.js";

const TIERS = ["monthly", "daily", "all"] as const;

export function Reports(): VNode {
  const { status, isAdmin } = useDevice();
  const route = useRoute().slice(1);
  const [view, first, second] = route;
  // Bills are made for the last month, once there is one.
  const thisMonth = spanAround(today(), "month").from;
  const month = periodAt("month", thisMonth, (status.history.daily.oldest ?? thisMonth) < thisMonth ? -1 : 0);
  if (view === "information") return <Information date={isDate(first) ? first : month.from} degrees={second} />;
  if (view === "removed" && first) {
    return (
      <>
        <Heading title={text.removedMeter(first)} />
        <RemovedMeterHistory key={first} id={first} />
      </>
    );
  }
  return (
    <>
      <Statement period={periodOfRoute(route) ?? month} />
      <div class="stack screen-only">
        <Export />
        {isAdmin && (
          <Disclosure card title={text.keyDates}>
            <SectionForm name="billing" />
          </Disclosure>
        )}
      </div>
    </>
  );
}

function Export(): VNode {
  return (
    <Card title={text.export} subtitle={text.exportAdvice}>
      <div class="row actions">
        {TIERS.map((tier) => (
          <CsvButton key={tier} path="/api/export.csv" query={{ tier }} name={text[tier]}>
            {text[tier]}
          </CsvButton>
        ))}
      </div>
      <div class="field">
        <small aria-hidden>{text.dialect}</small>
        <Select
          label={text.dialect}
          options={CSV_DIALECTS.map((dialect) => [dialect, text[dialect]])}
          value={useObservable(csvDialect)}
          onChange={chooseCsvDialect}
        />
      </div>
    </Card>
  );
}

import type { VNode } from "preact";
import { Decimal } from "../../../modules/base/decimal.js";
import {
  type Comparison,
  consumptionInformation,
  type FlatInformation,
  kwhPerCubicMetre,
  type Months,
  USUAL_HOT_WATER_TEMPERATURE,
} from "../../../modules/billing/consumption-information.js";
import { quotient } from "../../../modules/billing/sums.js";
import { get, withQuery } from "../../api/client.js";
import type { Report } from "../../api/types.js";
import { Observable, useObservable } from "../../base/observable.js";
import { numbers } from "../../locale/numbers.js";
import { type Span, spanAround, spanText } from "../../locale/spans.js";
import { useWholeMeterList } from "../../state/meters.js";
import { useResource } from "../../state/resource.js";
import { navigate } from "../../state/route.js";
import { joinWithDots } from "../../text/meters.js";
import { byPlace, placeText } from "../../text/places.js";
import { amountText } from "../../text/records.js";
import { type Option, Select } from "../../ui/choices.js";
import { Card, Heading } from "../../ui/layout.js";
import { SpanStepper } from "../../ui/span-stepper.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { Amount, billedRows, PrintButton, RemovedMeters, useImprint } from "./parts.js";
import { text } from "./text.js";

/** In °C. */
const TEMPERATURES = [45, 50, 55, 60, 65, 70];
/** Null is all. It outlives the view, for the next month. */
const chosenBuilding = new Observable<string | null>(null);

/** What § 6a Heizkostenverordnung has a landlord tell each tenant every month. */
export function Information({ date, degrees }: { date: string; degrees: string | undefined }): VNode {
  const span = spanAround(date, "month");
  const temperature = TEMPERATURES.find((each) => String(each) === degrees) ?? USUAL_HOT_WATER_TEMPERATURE;
  const months = useResource(span.from, (signal) => loadMonths(span, signal));
  const meters = useWholeMeterList();
  const buildings = [...new Set(meters.data?.flatMap(({ flat, building }) => (flat && building) || []))].sort();
  const wanted = useObservable(chosenBuilding);
  const building = buildings.find((each) => each === wanted) ?? null;
  const buildingOptions: Option<string | null>[] = [
    [null, text.allBuildings],
    ...buildings.map((name) => [name, name] as const),
  ];
  const show = (from: string, hotWater: number): void => navigate(`/reports/information/${from}/${hotWater}`);

  function sheets(flats: FlatInformation[]): VNode | VNode[] {
    const shown = flats.filter((flat) => building === null || flat.building === building).sort(byPlace);
    if (shown.length) return shown.map((flat) => <Sheet key={placeText(flat)} {...{ flat, span, temperature }} />);
    return (
      <Card>
        <Placeholder icon="report" title={text.noFlats} advice={text.noFlatsAdvice} />
      </Card>
    );
  }

  return (
    <>
      <div class="stack screen-only">
        <Heading title={text.information} />
        <div class="toolbar">
          <SpanStepper span={span} onChange={(from) => show(from, temperature)} />
          {buildings.length > 1 && (
            <Select
              label={text.building}
              options={buildingOptions}
              value={building}
              onChange={(name) => chosenBuilding.set(name)}
            />
          )}
          <Select
            label={text.hotWaterTemperature}
            options={TEMPERATURES.map((each) => [each, text.hotWaterAt(each)])}
            value={temperature}
            onChange={(chosen) => show(span.from, chosen)}
          />
          <PrintButton />
        </div>
        <RemovedMeters rows={Object.values(months.data ?? {}).flat()} />
      </div>
      <Loaded from={months}>
        {(rows) => <Loaded from={meters}>{(all) => sheets(consumptionInformation(all, rows, temperature))}</Loaded>}
      </Loaded>
    </>
  );
}

/** One after the other, since the device makes one report at a time. */
async function loadMonths({ from }: Span, signal: AbortSignal): Promise<Months> {
  async function rowsOf(later: number): Promise<Months["month"]> {
    const month = spanAround(from, "month", later).from.slice(0, 7);
    return billedRows(await get<Report>(withQuery("/api/report", { month }), signal));
  }
  return { month: await rowsOf(0), monthBefore: await rowsOf(-1), yearBefore: await rowsOf(-12) };
}

function Sheet({ flat, span, temperature }: { flat: FlatInformation; span: Span; temperature: number }): VNode {
  const energies = flat.comparisons.flatMap(({ month, monthBefore, yearBefore }) => [month, monthBefore, yearBefore]);
  const figures = [...energies, ...flat.comparisons.map(({ average }) => average)];
  const factor = numbers.exact(kwhPerCubicMetre(temperature));
  return (
    <div class="sheet">
      <Card title={placeText(flat)} subtitle={text.informationFor(spanText(span))}>
        {flat.comparisons.map((comparison) => (
          <Bars key={comparison.use} comparison={comparison} span={span} />
        ))}
        <div class="muted">
          {energies.some(({ cubicMetres }) => cubicMetres) && <p>{text.hotWaterConversion(temperature, factor)}</p>}
          {flat.hasAllocators && <p>{text.allocators}</p>}
          {figures.some(({ basis }) => basis === "estimated") && <p>{text.estimateLegend}</p>}
          <p>{text.averageLegend}</p>
          <p>{joinWithDots(text.legalBasis, useImprint())}</p>
        </div>
      </Card>
    </div>
  );
}

function Bars({ comparison, span }: { comparison: Comparison; span: Span }): VNode {
  const { use, month, monthBefore, yearBefore, average } = comparison;
  const monthName = (later: number): string => spanText(spanAround(span.from, "month", later));
  const lines = [
    { ...month, label: monthName(0) },
    { ...monthBefore, label: monthName(-1) },
    { ...yearBefore, label: monthName(-12) },
    { ...average, megajoules: null, cubicMetres: null, label: text.average(average.flats) },
  ];
  const largest = Math.max(1, ...lines.map(({ kwh }) => kwh?.toNumber() ?? 0));
  return (
    <table class="comparison">
      <caption>{text[use]}</caption>
      <tbody>
        {lines.map(({ label, kwh, basis, megajoules, cubicMetres }) => (
          <tr key={label}>
            <th scope="row">
              {label}
              <span class="bar" style={{ width: `${(100 * (kwh?.toNumber() ?? 0)) / largest}%` }} />
            </th>
            <td class="number">
              <Amount
                total={kwh && quotient(kwh, new Decimal(1n), 0)}
                unit="kWh"
                basis={basis}
                megajoules={megajoules}
              />
              {cubicMetres && <small>{text.fromVolume(amountText(cubicMetres, "m³"))}</small>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

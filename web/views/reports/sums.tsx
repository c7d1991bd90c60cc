import type { VNode } from "preact";
import type { BilledRow } from "../../../modules/billing/main-counters.js";
import { flatSums, mainMeterBalances } from "../../../modules/billing/sums.js";
import type { Meter } from "../../api/types.js";
import { joinWithDots, meterTitle } from "../../text/meters.js";
import { byPlace, placeText } from "../../text/places.js";
import { mediumText } from "../../text/terms.js";
import { Card } from "../../ui/layout.js";
import { Amount, RemovedMeters, ReportTable } from "./parts.js";
import { text } from "./text.js";

interface Props {
  rows: readonly BilledRow[];
  meters: readonly Meter[];
  printTitle: string;
}

export function FlatTable({ rows, meters, printTitle }: Props): VNode | null {
  const flats = flatSums(meters, rows).sort(byPlace);
  if (!flats.length) return null;
  return (
    <Card title={text.flats}>
      <RemovedMeters rows={rows} />
      <ReportTable label={text.flats} printTitle={printTitle} headings={[text.flat, text.consumption]}>
        {flats.map((flat) => (
          <tr key={placeText(flat)}>
            <th scope="row">
              <b>{flat.flat}</b>
              <small>{flat.building}</small>
            </th>
            <td class="sums">
              <dl>
                {flat.sums.map((sum) => (
                  <div key={sum.medium + sum.unit}>
                    <dt>{mediumText(sum.medium)}</dt>
                    <dd>
                      <Amount {...sum} />
                    </dd>
                  </div>
                ))}
              </dl>
            </td>
          </tr>
        ))}
      </ReportTable>
    </Card>
  );
}

export function MainMeterTable({ rows, meters, printTitle }: Props): VNode | null {
  const balances = mainMeterBalances(meters, rows);
  if (!balances.length) return null;
  const headings = [text.mainMeter, text.consumption, text.below, text.difference];
  return (
    <Card title={text.mainMeters}>
      <ReportTable label={text.mainMeters} printTitle={printTitle} headings={headings}>
        {balances.map(({ meter, count, main, below, difference }, index) => (
          <tr key={index}>
            <th scope="row">
              <b>{meterTitle(meters.find(({ number }) => number === meter)!)}</b>
              <small>{joinWithDots(mediumText(main.medium), text.submeters(count))}</small>
            </th>
            <td class="number">
              <Amount {...main} />
            </td>
            <td class="number">
              <Amount {...below} />
            </td>
            <td class="number">
              <Amount {...difference} missing={text.notComparable} />
            </td>
          </tr>
        ))}
      </ReportTable>
    </Card>
  );
}

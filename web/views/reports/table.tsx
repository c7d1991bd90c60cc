import type { VNode } from "preact";
import type { Basis } from "../../../modules/billing/basis.js";
import type { Meter, ReportRow } from "../../api/types.js";
import { type Exact, maxDecimals, numbers } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { common } from "../../text/common.js";
import { joinWithDots, knownMedium, meterTitle } from "../../text/meters.js";
import { notes } from "../../text/notes.js";
import { placeText } from "../../text/places.js";
import { seriesName } from "../../text/records.js";
import { Amount, ReportTable } from "./parts.js";
import { text } from "./text.js";

interface Props {
  rows: readonly ReportRow[];
  meters: readonly Meter[];
  printTitle: string;
}

export function MeterTable({ rows, meters, printTitle }: Props): VNode {
  const byNumber = new Map(meters.map((meter) => [meter.number, meter]));
  const headings = [common.meter, text.start, text.end, text.consumption];
  return (
    <ReportTable label={text.meterReadings} printTitle={printTitle} headings={headings}>
      {rows.map((row, index) => (
        <Row key={index} row={row} meter={byNumber.get(row.meter ?? 0)} />
      ))}
    </ReportTable>
  );
}

function Row({ row, meter }: { row: ReportRow; meter: Meter | undefined }): VNode {
  const { name, id, medium, key, valueName, exchange } = row;
  const value = key && valueName && seriesName(meter, { key, name: valueName });
  const title = meterTitle({ name, id, address: meter?.address ?? "" });
  const decimals = maxDecimals([row.startValue, row.endValue, row.start, row.end]);
  const isInstalled = exchange === "installed" || exchange === "both";
  const isRemoved = exchange === "removed" || exchange === "both";

  /** A reading is dated where it is not from the period's edge. */
  function boundary(
    counter: Exact | null,
    basis: Basis,
    reading: Exact | null,
    time: string | null,
    isExchange: boolean,
  ): VNode {
    const shown = counter ?? reading;
    const isReading = shown !== null && String(shown) === String(reading);
    const isEstimate = counter !== null && basis === "estimated";
    return (
      <td class="number">
        {shown === null ? "–" : (isEstimate ? "≈\u00a0" : "") + numbers.exact(shown, decimals)}
        {isEstimate && <small class="remark">{text.estimated}</small>}
        {basis === "stored" && <small>{text.stored}</small>}
        {time && isReading && (isExchange || basis === "partial") && <small>{formatTime(time, "brief")}</small>}
      </td>
    );
  }

  const happened = row.notes.filter((note) => note !== "exchanged").map((note) => notes[note]);
  // A value that is no counter has readings and no consumption.
  const missing = row.end === null ? notes.gap : "";
  return (
    <tr>
      <th scope="row">
        <b>{row.meter === null && id ? <a href={`#/reports/removed/${id}`}>{title}</a> : title}</b>
        <small>
          {joinWithDots(
            meter && placeText(meter),
            name && id,
            knownMedium(medium),
            value,
            row.meter === null && text.removed,
          )}
        </small>
      </th>
      {boundary(row.startValue, row.startBasis, row.start, row.startTime, isInstalled)}
      {boundary(row.endValue, row.endBasis, row.end, row.endTime, isRemoved)}
      <td class="number">
        <Amount
          {...row}
          missing={missing}
          remarks={[isInstalled && text.installed, isRemoved && text.takenOut, ...happened]}
        />
      </td>
    </tr>
  );
}

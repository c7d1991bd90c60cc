import type { VNode } from "preact";
import type { Meter, ReportRow } from "../../api/types.js";
import { type Exact, maxDecimals, numbers } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useMeters } from "../../state/meters.js";
import { common } from "../../text/common.js";
import { joinWithDots, knownMedium, meterTitle } from "../../text/meters.js";
import { notes } from "../../text/notes.js";
import { amountText, seriesName } from "../../text/records.js";
import { Table } from "../../ui/layout.js";
import { text } from "./text.js";

export function ReportTable({ rows }: { rows: readonly ReportRow[] }): VNode {
  const meters = new Map(useMeters().data?.map((meter) => [meter.number, meter]));
  return (
    <Table label={text.title} kind="report">
      <thead>
        <tr>
          <th>{common.meter}</th>
          <th class="number">{text.start}</th>
          <th class="number">{text.end}</th>
          <th class="number">{text.consumption}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <Row key={index} row={row} meter={meters.get(row.meter ?? 0)} />
        ))}
      </tbody>
    </Table>
  );
}

function Row({ row, meter }: { row: ReportRow; meter: Meter | undefined }): VNode {
  const { name, id, medium, key, valueName, unit, consumption, complete } = row;
  const value = key && valueName && seriesName(meter, { key, name: valueName });
  const doubt = !complete && (consumption === null ? notes.gap : notes.incomplete);
  const decimals = maxDecimals([row.start, row.end]);
  // A value from the month's very edge needs no date.
  const reading = (amount: Exact | null, time: string | null): VNode => (
    <td class="number">
      {amount === null ? "–" : numbers.exact(amount, decimals)}
      {time && (!complete || row.notes.length > 0) && <small>{formatTime(time, "brief")}</small>}
    </td>
  );
  return (
    <tr>
      <th scope="row">
        <b>{meterTitle({ name, id, address: meter?.address ?? "" })}</b>
        <small>{joinWithDots(name && id, knownMedium(medium), value, row.meter === null && text.removed)}</small>
      </th>
      {reading(row.start, row.startTime)}
      {reading(row.end, row.endTime)}
      <td class="number">
        <b>{consumption === null ? "–" : amountText(consumption, unit)}</b>
        {[doubt, ...row.notes.map((note) => notes[note])].map(
          (remark) =>
            remark && (
              <small key={remark} class="remark">
                {remark}
              </small>
            ),
        )}
      </td>
    </tr>
  );
}

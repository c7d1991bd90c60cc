// What the tables of a report have in common.
import type { ComponentChildren, VNode } from "preact";
import type { Decimal } from "../../../modules/base/decimal.js";
import type { Basis } from "../../../modules/billing/basis.js";
import type { BilledRow } from "../../../modules/billing/main-counters.js";
import type { Report } from "../../api/types.js";
import { type Exact, toDecimal } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { joinWithDots } from "../../text/meters.js";
import { notes } from "../../text/notes.js";
import { amountText } from "../../text/records.js";
import { Button } from "../../ui/button.js";
import { Table } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { text } from "./text.js";

type Remark = string | false | null | undefined;

export function billedRows({ rows }: Report): BilledRow[] {
  return rows.map((row) => ({ ...row, total: row.total === null ? null : toDecimal(row.total) }));
}

export function PrintButton(): VNode {
  return (
    <Button icon="print" onClick={() => print()}>
      {text.print}
    </Button>
  );
}

export function RemovedMeters({ rows }: { rows: readonly BilledRow[] }): VNode | null {
  if (!rows.some(({ meter, total }) => meter === null && total?.coefficient)) return null;
  return <Notice tone="warn">{text.removedNotSummed}</Notice>;
}

/** The device's name and today's date. */
export function useImprint(): string {
  return joinWithDots(useDevice().status.name, text.printed(formatTime(Date.now(), "date")));
}

interface TableProps {
  label: string;
  /** Stands in the table's head, which a browser repeats on each printed page. */
  printTitle: string;
  /** Of the names, and of the three columns of numbers. */
  headings: readonly string[];
  children: ComponentChildren;
}

export function ReportTable({ label, printTitle, headings, children }: TableProps): VNode {
  return (
    <Table label={label} kind="report">
      <thead>
        <tr class="print-only">
          <th class="print-title" colSpan={headings.length}>
            {joinWithDots(label, printTitle)}
          </th>
        </tr>
        <tr>
          {headings.map((heading, index) => (
            <th key={heading} class={index ? "number" : undefined}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </Table>
  );
}

interface AmountProps {
  total: Exact | null;
  unit: string | null;
  basis: Basis;
  /** What was converted to kWh for it. */
  megajoules?: Decimal | null;
  remarks?: readonly Remark[];
  /** What a missing total is called. */
  missing?: string;
}

/** The marks are words, so that they show on paper in black and white. */
export function Amount({ total, unit, basis, megajoules, remarks = [], missing = notes.gap }: AmountProps): VNode {
  const doubt =
    total === null ? missing : basis === "partial" ? notes.incomplete : basis === "estimated" && text.estimated;
  return (
    <>
      <b>{total === null ? "–" : (basis === "estimated" ? "≈\u00a0" : "") + amountText(total, unit)}</b>
      {[doubt, ...remarks].map(
        (remark) =>
          remark && (
            <small key={remark} class="remark">
              {remark}
            </small>
          ),
      )}
      {megajoules && <small>{text.fromMegajoules(amountText(megajoules, "MJ"))}</small>}
    </>
  );
}

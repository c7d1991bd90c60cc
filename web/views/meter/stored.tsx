import type { VNode } from "preact";
import type { DataRecord } from "../../api/types.js";
import { maxDecimals } from "../../locale/numbers.js";
import { recordValue, storedName } from "../../text/records.js";
import { Card, Table } from "../../ui/layout.js";
import { text } from "./text.js";

/** A row for each storage number, which is a month in most meters, and a column for each kind of value. */
export function StoredValues({ records }: { records: readonly DataRecord[] }): VNode | null {
  if (!records.length) return null;
  const rows = new Map<number, Map<string, DataRecord>>();
  const columns = new Map<string, string>();
  for (const record of records) {
    const kind = record.key.replace(/_storage_\d+/, "");
    columns.set(kind, storedName(record));
    rows.set(record.storage, (rows.get(record.storage) ?? new Map()).set(kind, record));
  }
  const decimalsOf = (kind: string): number => maxDecimals([...rows.values()].map((row) => row.get(kind)?.value));
  const isMonthly = records.every(({ label }) => label === "month");
  return (
    <Card title={text.stored}>
      <Table label={text.stored}>
        <thead>
          <tr>
            <th>{isMonthly ? text.month : text.storage}</th>
            {[...columns].map(([kind, name]) => (
              <th key={kind} class="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows].map(([storage, row]) => (
            <tr key={storage}>
              <th scope="row" class="muted">
                {isMonthly ? storage - 1 : storage}
              </th>
              {[...columns.keys()].map((kind) => (
                <td key={kind} class="number">
                  {row.has(kind) && recordValue(row.get(kind)!, decimalsOf(kind))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

import type { VNode } from "preact";
import type { DataRecord } from "../../api/types.js";
import { maxDecimals } from "../../locale/numbers.js";
import { formatWallTime } from "../../locale/times.js";
import { recordName, recordValue } from "../../text/records.js";
import { Card, PropertyList } from "../../ui/layout.js";

/** A compact profile's points, by date or else by number. */
export function SeriesCard({ record }: { record: DataRecord }): VNode {
  const points = record.series ?? [];
  const decimals = maxDecimals(points.map(({ value }) => value));
  return (
    <Card title={recordName(record)}>
      <PropertyList
        properties={points.map(({ date, value }, index) => [
          date ? formatWallTime(date) : `${index + 1}`,
          recordValue({ ...record, value }, decimals),
        ])}
      />
    </Card>
  );
}

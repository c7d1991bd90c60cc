import type { VNode } from "preact";
import { isStored } from "../../../modules/mbus/records/redefined.js";
import type { DataRecord, Meter } from "../../api/types.js";
import { numbers } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { fieldLabel } from "../../text/fields.js";
import { asSent, recordName, recordValue } from "../../text/records.js";
import { settingText } from "../../text/settings.js";
import { term } from "../../text/terms.js";
import { Button } from "../../ui/button.js";
import { copyText } from "../../ui/clipboard.js";
import { Card, type Property, PropertyList } from "../../ui/layout.js";
import { Badge } from "../../ui/notice.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { SeriesCard } from "./series.js";
import { StoredValues } from "./stored.js";
import { text } from "./text.js";

export function MeterValues({ meter }: { meter: Meter }): VNode {
  const { records, details = {} } = meter;
  if (!records) return <Unread />;
  const single = records.filter(({ series }) => !series);
  const present = single.filter((record) => !isStored(record));
  const stored = single.filter(isStored);
  return (
    <div class="columns">
      <div class="stack">
        <PropertyCard title={text.present} properties={present.map(recordProperty)} />
        <PropertyCard
          title={text.dueDate}
          properties={stored.filter(({ storage }) => storage === 1).map(recordProperty)}
        />
        <StoredValues records={stored.filter(({ storage }) => storage > 1)} />
        {records.map((record) => record.series && <SeriesCard key={record.key} record={record} />)}
      </div>
      <div class="stack">
        <PropertyCard title={text.about} properties={about(meter)} />
        <PropertyCard title={text.details} properties={detailProperties(details)} />
        <Telegram meter={meter} />
      </div>
    </div>
  );
}

function Unread(): VNode {
  return (
    <Card>
      <Placeholder icon="clock" title={common.unread} advice={text.unreadAdvice} />
    </Card>
  );
}

function recordProperty(record: DataRecord): Property {
  const [value, sent] = [recordValue(record), recordValue(asSent(record))];
  return [recordName(record), value === sent ? value : `${value} (${text.sent} ${sent})`];
}

/** What a pulse counter tells of its channels and their interval is among the records already. */
function detailProperties({ channels, interval, ...details }: NonNullable<Meter["details"]>): Property[] {
  return Object.entries(details).map(([name, value]) => [fieldLabel(name, "device"), settingText(name, value)]);
}

function PropertyCard({ title, properties }: { title: string; properties: readonly Property[] }): VNode | null {
  if (!properties.length) return null;
  return (
    <Card title={title}>
      <PropertyList properties={properties} />
    </Card>
  );
}

function about({ flags = [], health, readAt, ...meter }: Meter): Property[] {
  const { reads, ...failures } = health.counters;
  const badges = flags.map((flag) => (
    <Badge key={flag} tone={health.state === "fault" ? "warn" : "neutral"}>
      {term(flag)}
    </Badge>
  ));
  return [
    [text.flags, flags.length ? badges : text.noFlags],
    [text.id, meter.id],
    [text.manufacturer, meter.manufacturer],
    [text.version, meter.version],
    [text.primary, meter.primary],
    [text.secondary, meter.secondary],
    [text.replaces, meter.replaces],
    [text.readAt, readAt && formatTime(readAt)],
    [text.reads, numbers.exact(reads)],
    [text.failedAttempts, numbers.exact(Object.values(failures).reduce((sum, count) => sum + count))],
  ];
}

/** Fetched beforehand, because a browser lets a page copy only in the moment of the click. */
function Telegram({ meter }: { meter: Meter }): VNode {
  const last = useGet<{ telegrams: string[] }>(`/api/meters/${meter.number}/telegram`);
  useReloadOnChange(last, meter.revision);
  const hex = last.data?.telegrams.join("\n");
  const copy = hex && (
    <Button icon="copy" label={text.copyTelegram} onClick={() => copyText(hex)}>
      {common.copy}
    </Button>
  );
  return (
    <Card title={text.telegram} aside={copy}>
      <Loaded from={last}>{() => <code class="hex">{hex}</code>}</Loaded>
    </Card>
  );
}

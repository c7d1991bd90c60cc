import type { VNode } from "preact";
import { formatAge } from "../../locale/times.js";
import { ageOf, type LiveMeter } from "../../state/meters.js";
import { common } from "../../text/common.js";
import { joinWithDots, knownMedium, meterKind, meterTitle, partText } from "../../text/meters.js";
import { problemText } from "../../text/problems.js";
import { recordName, recordValue } from "../../text/records.js";
import { HealthBadge, toneOf } from "../../ui/health.js";
import { Icon } from "../../ui/icon.js";
import { MediumIcon } from "../../ui/medium.js";
import { text } from "./text.js";

const MAX_VALUES = 3;

/** A meter, or under one heading the ports or sensors that make up one device. */
export function DeviceRows({ parts, now }: { parts: readonly LiveMeter[]; now: number }): VNode {
  const first = parts[0]!;
  if (!first.device) return <MeterRow meter={first} now={now} />;
  return (
    <li class="device">
      <p>
        <Icon name="stack" />
        {joinWithDots(first.model, common.meterCount(parts.length))}
      </p>
      <ul aria-label={first.model ?? undefined}>
        {parts.map((meter) => (
          <MeterRow key={meter.number} meter={meter} now={now} />
        ))}
      </ul>
    </li>
  );
}

function MeterRow({ meter, now }: { meter: LiveMeter; now: number }): VNode {
  const { number, medium, device, health, records = [] } = meter;
  const age = ageOf(meter, now);
  return (
    <li>
      <a class={health.problem ? `meter faulty ${toneOf(health)}` : "meter"} href={`#/meters/${number}`}>
        <MediumIcon medium={medium} />
        <span class="title">
          <b>{meterTitle(meter)}</b>
          <small>{device ? joinWithDots(knownMedium(medium), partText(meter)) : meterKind(meter)}</small>
        </span>
        <span class="values">
          {records.slice(0, MAX_VALUES).map((record) => (
            <span key={record.key}>
              <b>{recordValue(record)}</b>
              <small>{joinWithDots(recordName(record), meter.stale.includes(record.key) && text.stale)}</small>
            </span>
          ))}
        </span>
        <span class="health">
          <HealthBadge meter={meter} />
          <small>{age === null ? !meter.id && common.unread : formatAge(age)}</small>
        </span>
        {health.problem && <span class="advice">{problemText(health.problem, meter.address).advice}</span>}
      </a>
    </li>
  );
}

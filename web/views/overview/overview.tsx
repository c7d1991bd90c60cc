import type { VNode } from "preact";
import { Observable, useObservable } from "../../base/observable.js";
import { isPolling, useDevice } from "../../state/device.js";
import { type LiveMeter, useMeters } from "../../state/meters.js";
import { useNow } from "../../state/now.js";
import { common } from "../../text/common.js";
import { joinWithDots } from "../../text/meters.js";
import { mediumText } from "../../text/terms.js";
import { Button, LinkButton } from "../../ui/button.js";
import { type Option, Select } from "../../ui/choices.js";
import { Card, Heading } from "../../ui/layout.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { groupedByPlace, type ListOptions, SORT_ORDERS } from "./list-options.js";
import { DeviceRows } from "./rows.js";
import { SiteNotices } from "./site-notices.js";
import { text } from "./text.js";

const EVERYTHING = { search: "", filter: "all" };
/** Outlives the view, so that it is as it was after a look at a meter. */
const chosen = new Observable<ListOptions>({ ...EVERYTHING, order: "health" });

export function Overview(): VNode {
  const meters = useMeters();
  const { status } = useDevice();
  const all = meters.data ?? [];
  const summary = meters.isPartial
    ? text.arrived(all.length, status.meters.count)
    : joinWithDots(common.meterCount(all.length), healthSummary(all, isPolling(status) && !meters.error));
  return (
    <>
      <Heading title={common.meters} subtitle={all.length > 0 && summary} />
      <SiteNotices />
      <Loaded from={meters}>{() => (all.length ? <MeterList meters={all} /> : <NoMeters />)}</Loaded>
    </>
  );
}

/** "No faults" needs every meter to have answered, and that knowledge to be current. */
function healthSummary(meters: readonly LiveMeter[], isCurrent: boolean): string | undefined {
  const faults = meters.filter(({ health }) => health.problem).length;
  const waiting = meters.filter(({ health }) => health.state === "waiting").length;
  if (faults) return text.faults(faults);
  if (!isCurrent) return undefined;
  return waiting ? text.waiting(waiting) : text.noFaults;
}

export function NoMeters(): VNode {
  return (
    <Card>
      <Placeholder icon="meter" title={text.empty} advice={text.emptyAdvice}>
        {useDevice().isAdmin && (
          <LinkButton to="/find" kind="primary" icon="search">
            {common.findMeters}
          </LinkButton>
        )}
      </Placeholder>
    </Card>
  );
}

function MeterList({ meters }: { meters: readonly LiveMeter[] }): VNode {
  const options = useObservable(chosen);
  const now = useNow();
  const change = (part: Partial<ListOptions>): void => chosen.set({ ...options, ...part });
  const media = [...new Set(meters.flatMap(({ medium }) => medium ?? []))].sort();
  const filters: Option<string>[] = [
    ["all", text.all],
    ["faulty", text.faulty],
    ...media.map((medium) => [medium, mediumText(medium)] as const),
  ];
  const groups = groupedByPlace(meters, options);
  return (
    <>
      <div class="toolbar">
        <input
          type="search"
          aria-label={text.search}
          placeholder={text.search}
          value={options.search}
          onInput={(event) => change({ search: event.currentTarget.value })}
        />
        <Select
          label={text.filter}
          options={filters}
          value={options.filter}
          onChange={(filter) => change({ filter })}
        />
        <Select
          label={text.order}
          options={SORT_ORDERS.map((order) => [order, text[order]])}
          value={options.order}
          onChange={(order) => change({ order })}
        />
      </div>
      {groups.map(({ title, devices }) => (
        <div key={title} class="group">
          {title && <h2>{title}</h2>}
          <Card>
            <ul class="meters flush">
              {devices.map((parts) => (
                <DeviceRows key={parts[0]!.number} parts={parts} now={now} />
              ))}
            </ul>
          </Card>
        </div>
      ))}
      {!groups.length && (
        <Card>
          <Placeholder icon="search" title={text.noMatch}>
            <Button onClick={() => change(EVERYTHING)}>{text.showAll}</Button>
          </Placeholder>
        </Card>
      )}
    </>
  );
}

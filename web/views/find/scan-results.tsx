import type { VNode } from "preact";
import { send } from "../../api/client.js";
import type { AddResult, DiscoveredMeter } from "../../api/types.js";
import { formatAge } from "../../locale/times.js";
import { useMeters } from "../../state/meters.js";
import { common } from "../../text/common.js";
import { joinWithDots, meterKind, meterTitle } from "../../text/meters.js";
import { ActionButton, LinkButton } from "../../ui/button.js";
import { Card } from "../../ui/layout.js";
import { MediumIcon } from "../../ui/medium.js";
import { toast } from "../../ui/toast.js";
import { NameInput } from "./name-input.js";
import { text } from "./text.js";

interface Props {
  meters: readonly DiscoveredMeter[];
  /** In seconds, if the scan is old. */
  age: number | undefined;
  onAdded(): void;
}

/** What a scan has found. A meter that is on the list can be named on the spot. */
export function ScanResults({ meters, age, onAdded }: Props): VNode {
  const names = new Map(useMeters().data?.map(({ number, name }) => [number, name]));
  const byId = [...meters].sort((a, b) => (a.id ?? "").localeCompare(b.id ?? ""));
  const allListed = meters.every(({ listed }) => listed !== null);

  async function add(indices?: number[]): Promise<void> {
    const { added } = await send<AddResult>("POST", "/api/scan/add", { meters: indices }).finally(onAdded);
    toast(text.added(common.meterCount(added)));
  }

  const next = allListed ? (
    <LinkButton to="/meters">{text.toOverview}</LinkButton>
  ) : (
    <ActionButton kind="primary" icon="plus" task={() => add()}>
      {text.addAll}
    </ActionButton>
  );
  return (
    <Card
      title={joinWithDots(text.found(meters.length), age !== undefined && formatAge(age))}
      subtitle={allListed && text.nameThem}
      aside={next}
    >
      <ul class="list flush scan-results">
        {byId.map((meter) => {
          const { index, id, primary, baud, listed } = meter;
          const title = meterTitle({ name: "", id, address: String(primary) });
          return (
            <li key={index}>
              <MediumIcon medium={meter.medium} />
              <span class="grow">
                <b>{title}</b>
                <small>
                  {joinWithDots(
                    meterKind(meter),
                    primary !== null && `${common.address}\u00a0${primary}`,
                    `${baud}\u00a0${common.baud}`,
                  )}
                </small>
              </span>
              {listed === null ? (
                <ActionButton icon="plus" label={text.addOne(title)} task={() => add([index])}>
                  <span class="wide-only">{common.add}</span>
                </ActionButton>
              ) : (
                <NameInput number={listed} name={names.get(listed) ?? ""} label={text.nameOf(title)} />
              )}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

import type { VNode } from "preact";
import { SECOND } from "../../../modules/base/time.js";
import { get, send } from "../../api/client.js";
import type { Meter } from "../../api/types.js";
import { formatAge } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { ageOf, type LiveMeter, received } from "../../state/meters.js";
import { useNow } from "../../state/now.js";
import { useResource } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { failureText } from "../../text/failures.js";
import { joinWithDots, meterKind, meterTitle, partText } from "../../text/meters.js";
import { problemText } from "../../text/problems.js";
import { recordName, recordValue, valueName } from "../../text/records.js";
import { ActionButton } from "../../ui/button.js";
import { Tabs } from "../../ui/choices.js";
import { toneOf } from "../../ui/health.js";
import { Icon } from "../../ui/icon.js";
import { Heading } from "../../ui/layout.js";
import { kindOf, MediumIcon } from "../../ui/medium.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { Configure } from "../configure/configure.js";
import { MeterHistory } from "./history.js";
import { MeterSettings } from "./settings.js";
import { text } from "./text.js";
import { MeterValues } from "./values.js";

const TABS = { history: MeterHistory, values: MeterValues, configure: Configure, settings: MeterSettings };
const READER_TABS = ["history", "values"] as const;
const POLL_INTERVAL = 10 * SECOND;

type Tab = keyof typeof TABS;

export function MeterView({ number, tab }: { number: number; tab: string | undefined }): VNode {
  const path = `/api/meters/${number}`;
  const meter = useResource(path, (signal) => get<Meter>(path, signal).then(received), POLL_INTERVAL);
  return (
    <>
      <a class="back screen-only" href="#/meters">
        <Icon name="left" />
        {common.meters}
      </a>
      <Loaded from={meter}>
        {(loaded) => (
          <LoadedMeter
            meter={loaded}
            tab={tab}
            reload={() => void meter.reload()}
            onSaved={(saved) => meter.replace(received(saved))}
          />
        )}
      </Loaded>
    </>
  );
}

interface Props {
  meter: LiveMeter;
  tab: string | undefined;
  reload(): void;
  onSaved(meter: Meter): void;
}

function LoadedMeter({ meter, tab, reload, onSaved }: Props): VNode {
  const { isAdmin } = useDevice();
  const age = ageOf(meter, useNow());
  const parts = isAdmin ? (Object.keys(TABS) as Tab[]) : READER_TABS;
  const shown = parts.find((part) => part === tab) ?? "history";
  const Content = TABS[shown];

  async function read(): Promise<void> {
    await send("POST", `/api/meters/${meter.number}/read`).finally(reload);
    toast(text.wasRead);
  }

  const readButton = (
    <ActionButton icon="refresh" label={text.readNow} task={read}>
      <span class="wide-only">{text.readNow}</span>
    </ActionButton>
  );
  return (
    <div class={`stack of-${kindOf(meter.medium)}`}>
      <Heading
        title={meterTitle(meter)}
        subtitle={
          <>
            {joinWithDots(meterKind(meter), partText(meter))}
            {age !== null && <small>{text.readAge(formatAge(age))}</small>}
          </>
        }
        aside={isAdmin && readButton}
      >
        <MediumIcon medium={meter.medium} />
      </Heading>
      <Problem meter={meter} />
      <ValuesNotice meter={meter} title={text.stale} keys={meter.stale} />
      <ValuesNotice meter={meter} title={text.missing} keys={meter.missing} />
      <Tabs
        label={common.meter}
        base={`/meters/${meter.number}`}
        options={parts.map((part) => [part, text[part]])}
        value={shown}
      />
      {shown === "history" && <Headlines meter={meter} />}
      <Content {...{ meter, reload, onSaved }} />
    </div>
  );
}

function Problem({ meter: { health, error, address } }: { meter: Meter }): VNode | null {
  if (!health.problem) return null;
  const { title, advice } = problemText(health.problem, address);
  return (
    <Notice tone={toneOf(health)} title={title}>
      {error?.code === health.problem ? failureText(error) : advice}
    </Notice>
  );
}

function ValuesNotice({ meter, title, keys }: { meter: Meter; title: string; keys: readonly string[] }): VNode | null {
  if (!keys.length) return null;
  return (
    <Notice tone="warn" title={title}>
      {keys.map((key) => valueName(meter, key)).join("; ")}
    </Notice>
  );
}

function Headlines({ meter: { records = [] } }: { meter: Meter }): VNode | null {
  const headlines = records.filter(({ headline }) => headline).sort((a, b) => Number(b.counter) - Number(a.counter));
  if (!headlines.length) return null;
  return (
    <dl class="card tiles">
      {headlines.map((record) => (
        <div key={record.key}>
          <dt>{recordName(record)}</dt>
          <dd>{recordValue(record)}</dd>
        </div>
      ))}
    </dl>
  );
}

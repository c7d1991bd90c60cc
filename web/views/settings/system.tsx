import type { VNode } from "preact";
import { DAY, SECOND } from "../../../modules/base/time.js";
import type { Status } from "../../api/types.js";
import { formatBytes, formatPercent } from "../../locale/numbers.js";
import { formatRoughDuration, formatTime } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { term } from "../../text/terms.js";
import { Card, Disclosure, type Property, PropertyList } from "../../ui/layout.js";
import { FirmwareUpdate } from "../update/firmware-update.js";
import { Backup } from "./backup.js";
import { EventLog } from "./events.js";
import { RestartButton } from "./restart-button.js";
import { SectionForm } from "./section-form.js";
import { text } from "./text.js";

const TIERS = ["readings", "daily", "monthly"] as const;

export function SystemSettings(): VNode {
  const { session, status } = useDevice();
  return (
    <>
      <div class="columns even">
        <About />
        <Storage status={status} />
      </div>
      <div class="columns even">
        <Backup />
        {session.canUpdate && <FirmwareUpdate />}
      </div>
      {status.wiring && (
        <Disclosure card title={text.wiring}>
          <p class="muted">{text.wiringHint(status.wiring.rxPin, status.wiring.txPin)}</p>
          <SectionForm name="bus" />
        </Disclosure>
      )}
      <EventLog />
    </>
  );
}

function About(): VNode {
  const { session, status } = useDevice();

  return (
    <Card title={text.device} aside={session.canRestart && <RestartButton />}>
      <PropertyList
        properties={[
          [text.deviceName, status.name],
          [text.version, status.version],
          [text.uptime, formatRoughDuration(status.uptime)],
          [text.lastStart, status.reset.cause !== "unknown" && term(status.reset.cause)],
          [text.busLoad, formatPercent(status.schedule.load)],
          [text.freeMemory, formatBytes(status.memory.free)],
        ]}
      />
    </Card>
  );
}

function Storage({ status: { store, history } }: { status: Status }): VNode {
  const used = store.size - store.free;
  const tiers = TIERS.map((tier): Property => {
    const { oldest, reachDays } = history[tier];
    const reach = reachDays !== null && <small>{text.reach(formatRoughDuration((reachDays * DAY) / SECOND))}</small>;
    return [text[tier], [oldest ? text.since(formatTime(oldest, "date")) : text.nothingYet, reach]];
  });
  return (
    <Card title={text.storage} subtitle={text.storageHint}>
      <progress value={used} max={store.size} aria-label={text.inUse} />
      <PropertyList
        properties={[
          [text.inUse, text.used(formatBytes(used), formatBytes(store.size))],
          ...tiers,
          [text.damaged, store.damagedSectors > 0 && store.damagedSectors],
          [text.repaired, store.repairedEntries > 0 && store.repairedEntries],
        ]}
      />
    </Card>
  );
}

import type { VNode } from "preact";
import { send } from "../../api/client.js";
import type { Values } from "../../forms/draft.js";
import { Form } from "../../forms/form.js";
import { formatTime } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { common } from "../../text/common.js";
import { term } from "../../text/terms.js";
import { Card, PropertyList } from "../../ui/layout.js";
import { toast } from "../../ui/toast.js";
import { SectionForm } from "./section-form.js";
import { SetClockButton } from "./set-clock.js";
import { text } from "./text.js";
import { useZoneForm, zoneSettings } from "./zone.js";

export function ClockSettings(): VNode {
  const { status, reloadStatus } = useDevice();
  const { time, zone, source } = status.clock;
  const zoneForm = useZoneForm(zone);
  // A computer's clock is its operating system's.
  const isOwnClock = source !== "system" || status.network !== null;

  async function save({ timeZoneName }: Values): Promise<void> {
    if (timeZoneName) await send("PATCH", "/api/settings/zone", zoneSettings(String(timeZoneName)));
    await reloadStatus();
    zoneForm.reset();
    toast(common.saved);
  }

  return (
    <>
      <div class="columns even">
        <Card title={text.clock}>
          <PropertyList
            properties={[
              [text.deviceTime, time ? formatTime(time) : text.timeUnknown],
              [text.source, time && term(source)],
            ]}
          />
          {isOwnClock && (
            <div class="row">
              <SetClockButton />
            </div>
          )}
        </Card>
        <Card title={text.timeZone} subtitle={text.timeZoneHint}>
          <Form form={zoneForm} onSubmit={save} />
        </Card>
      </div>
      {isOwnClock && (
        <Card title={text.timeSources}>
          <SectionForm name="time">
            {({ drafts, inputs }) =>
              inputs(
                ["ntp", drafts.ntp ? "ntpServer" : [], "rtc", drafts.rtc === "none" ? [] : ["sdaPin", "sclPin"]].flat(),
              )
            }
          </SectionForm>
        </Card>
      )}
    </>
  );
}

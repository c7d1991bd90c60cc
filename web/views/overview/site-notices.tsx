import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { DAY, MINUTE } from "../../../modules/base/time.js";
import { formatTime } from "../../locale/times.js";
import { useDevice } from "../../state/device.js";
import { failureText } from "../../text/failures.js";
import { LinkButton } from "../../ui/button.js";
import { Notice } from "../../ui/notice.js";
import { SetClockButton } from "../settings/set-clock.js";
import { text } from "./text.js";

const TOLERATED_DIFFERENCE = 5 * MINUTE;
/** After this long, UTC is taken to be the intended zone. */
const ZONE_REMINDER = 7 * DAY;

/** What is wrong with the site as a whole. */
export function SiteNotices(): VNode {
  const { status, isAdmin } = useDevice();
  const { bus, meters, schedule, clock, history, store } = status;
  // Measured when the status arrives, since an old one is behind by its age.
  const difference = useMemo(() => (clock.time ? Math.abs(Date.parse(clock.time) - Date.now()) : 0), [clock.time]);
  const isClockOff = difference > TOLERATED_DIFFERENCE && (clock.source === "browser" || clock.source === "rtc");
  const isNew = !history.monthly.oldest || Date.now() - Date.parse(history.monthly.oldest) < ZONE_REMINDER;
  const lacksZone = isAdmin && isNew && clock.zone === "UTC" && new Date().getTimezoneOffset() !== 0;
  const setClock = isAdmin && <SetClockButton />;
  return (
    <>
      {bus.error && (
        <Notice tone="bad" title={text.busDown}>
          {failureText(bus.error)}
        </Notice>
      )}
      {!bus.error && meters.count > 1 && meters.silent === meters.count && (
        <Notice tone="bad" title={text.allSilent}>
          {text.allSilentAdvice}
        </Notice>
      )}
      {store.damagedSectors + store.repairedEntries > 0 && (
        <Notice
          tone="warn"
          title={text.storeDamaged}
          action={isAdmin && <LinkButton to="/settings/system">{text.toEvents}</LinkButton>}
        >
          {text.storeDamagedAdvice}
        </Notice>
      )}
      {!clock.time && (
        <Notice tone="warn" title={text.timeUnknown} action={setClock}>
          {text.timeUnknownAdvice}
        </Notice>
      )}
      {isClockOff && (
        <Notice tone="warn" title={text.timeDiffers} action={setClock}>
          {text.timeDiffersAdvice(formatTime(clock.time!))}
        </Notice>
      )}
      {lacksZone && (
        <Notice
          tone="info"
          title={text.noZone}
          action={<LinkButton to="/settings/clock">{text.chooseZone}</LinkButton>}
        >
          {text.noZoneAdvice}
        </Notice>
      )}
      {schedule.overloaded && (
        <Notice tone="warn" title={text.overloaded}>
          {text.overloadedAdvice}
        </Notice>
      )}
      {schedule.wearsFlash && (
        <Notice tone="warn" title={text.wearsFlash}>
          {text.wearsFlashAdvice}
        </Notice>
      )}
    </>
  );
}

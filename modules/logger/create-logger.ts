import type { Settings } from "../storage/settings.js";
import { History } from "./history/history.js";
import { KeyDateCopier } from "./history/key-date-copier.js";
import { Logger } from "./logger.js";
import { IdentityResolver } from "./meters/identity-resolver.js";
import { MeterList } from "./meters/list.js";
import { Notifier } from "./notifier.js";
import { onListChange } from "./on-list-change.js";
import type { LoggerParts } from "./parts.js";
import { EventReporter } from "./polling/event-reporter.js";
import { HealthTable } from "./polling/health.js";
import { Poller } from "./polling/poller.js";
import { Recorder } from "./polling/recorder.js";
import { Schedule } from "./polling/schedule.js";
import { type ReservePoll, Scheduler } from "./polling/scheduler.js";
import { SilentMeters } from "./polling/silent-meters.js";
import { WearMonitor } from "./polling/wear-monitor.js";
import { LocalClock } from "./time/local-clock.js";
import type { TimeZone } from "./time/zone.js";

export interface LoggerOptions extends Pick<LoggerParts, "clock" | "aes" | "bus" | "store"> {
  readonly settings: Settings;
  /** Also reads the meters that have a reading for the present interval: new firmware has to show that it can. */
  readonly readAllAtStart?: boolean | undefined;
  readonly reservePoll?: ReservePoll;
}

/** Wires the logger's parts together, loads the meter list and starts polling. */
export function createLogger(options: LoggerOptions): Logger {
  const { clock, aes, bus, store, settings, readAllAtStart = false, reservePoll } = options;
  const localClock = new LocalClock(clock, settings, {
    clockChanged(jump) {
      store.events.catching("dating readings", () => history.clockChanged());
      store.events.clockChanged();
      if (jump) reporter.clockJumped(jump);
      scheduler.realign();
    },
    zoneChanged() {
      history.zoneChanged();
      scheduler.realign();
    },
  });
  const zone = (): TimeZone => localClock.zone;
  const history = new History({ store, clock, zone });
  const health = new HealthTable(clock);
  const silentMeters = new SilentMeters(store.documents);
  const meters = new MeterList(store.documents, (...change) => onListChange(parts, ...change), silentMeters);
  const schedule = new Schedule(zone);
  const wear = new WearMonitor(store.allocator, clock);
  const reporter = new EventReporter(store.events, clock);
  const notifier = new Notifier(store.events);
  const identities = new IdentityResolver(meters, history, health);
  // One object grows and is shared, since each copy would take a slot of XS's heap for each member.
  const stored = { clock, aes, bus, store, localClock, history, health, silentMeters, meters, schedule, identities };
  const recording = Object.assign(stored, { wear, reporter, notifier, recorder: new Recorder(stored) });
  const polling = Object.assign(recording, { poller: new Poller(recording, readAllAtStart) });
  const scheduler = new Scheduler(polling, reservePoll);
  const keyDates = new KeyDateCopier({ clock, store, settings, history, zone });
  const parts: LoggerParts = Object.assign(polling, { scheduler, keyDates });

  for (const entry of meters.load()) schedule.start(entry.number, entry.interval);
  scheduler.wake();
  return new Logger(parts);
}

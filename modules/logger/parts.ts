import type { Bus } from "../mbus/master/bus.js";
import type { Clock } from "../platform/clock.js";
import type { Aes } from "../platform/crypto.js";
import type { Store } from "../storage/store.js";
import type { History } from "./history/history.js";
import type { KeyDateCopier } from "./history/key-date-copier.js";
import type { IdentityResolver } from "./meters/identity-resolver.js";
import type { MeterList } from "./meters/list.js";
import type { Notifier } from "./notifier.js";
import type { EventReporter } from "./polling/event-reporter.js";
import type { HealthTable } from "./polling/health.js";
import type { Poller } from "./polling/poller.js";
import type { Recorder } from "./polling/recorder.js";
import type { Schedule } from "./polling/schedule.js";
import type { Scheduler } from "./polling/scheduler.js";
import type { SilentMeters } from "./polling/silent-meters.js";
import type { WearMonitor } from "./polling/wear-monitor.js";
import type { LocalClock } from "./time/local-clock.js";

/** What the logger is made of, in the order in which `createLogger` builds it. Each part picks those that it needs. */
export interface LoggerParts {
  readonly clock: Clock;
  readonly aes: Aes;
  readonly bus: Bus;
  readonly store: Store;
  readonly localClock: LocalClock;
  readonly history: History;
  readonly health: HealthTable;
  readonly silentMeters: SilentMeters;
  readonly meters: MeterList;
  readonly schedule: Schedule;
  readonly wear: WearMonitor;
  readonly reporter: EventReporter;
  readonly notifier: Notifier;
  readonly identities: IdentityResolver;
  readonly recorder: Recorder;
  readonly poller: Poller;
  readonly scheduler: Scheduler;
  readonly keyDates: KeyDateCopier;
}

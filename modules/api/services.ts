import type { Access } from "../auth/access.js";
import type { Setup } from "../auth/setup.js";
import type { HeapBudget } from "../http/heap-cost.js";
import type { CommandRunner } from "../logger/configure/command-runner.js";
import type { Logger } from "../logger/logger.js";
import type { ScanSession } from "../logger/scan-session.js";
import type { Bus } from "../mbus/master/bus.js";
import type { Clock } from "../platform/clock.js";
import type { Crypto } from "../platform/crypto.js";
import type { Wiring } from "../platform/line.js";
import type { ConnectMqtt } from "../platform/mqtt.js";
import type { Page } from "../platform/platform.js";
import type { ListenTcp } from "../platform/tcp.js";
import type { Section, Settings } from "../storage/settings.js";
import type { Store } from "../storage/store.js";
import type { System } from "../system/system.js";
import type { FeatureSet } from "./feature-set.js";
import type { FirstRun } from "./first-run.js";

/** The parts of the running application. Routes and features take from them what they need. */
export interface Services {
  readonly clock: Clock;
  readonly crypto: Crypto;
  readonly store: Store;
  readonly settings: Settings;
  /** The settings that users see, and that a backup holds. */
  readonly sections: readonly Section[];
  readonly bus: Bus;
  readonly logger: Logger;
  readonly scanSession: ScanSession;
  readonly commandRunner: CommandRunner;
  readonly access: Access;
  readonly setup: Setup;
  readonly firstRun: FirstRun;
  readonly system: System;
  readonly features: FeatureSet;
  readonly heapBudget: HeapBudget;
  readonly page: Page;
  /** Takes no connections during set-up. */
  readonly listenTcp: ListenTcp;
  readonly connectMqtt: ConnectMqtt;
  /** Switches MQTT on, with this broker in place of the one in the settings. */
  readonly mqttUrl: string | undefined;
  /** Whether the meters are simulated. */
  readonly demo: boolean;
  /** The pins in use, on a board. */
  wiring(): Wiring | undefined;
  /** Opens the store again. A board restarts soon, and on a PC all parts but the HTTP server are made anew at once. */
  restart(): void;
}

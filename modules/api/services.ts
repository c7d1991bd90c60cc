import type { Access } from "../auth/access.js";
import type { Configurator } from "../logger/configure/configurator.js";
import type { Discovery } from "../logger/discovery.js";
import type { Logger } from "../logger/logger.js";
import type { Bus } from "../mbus/master/bus.js";
import type { Outputs } from "../outputs/outputs.js";
import type { Clock } from "../platform/clock.js";
import type { Crypto } from "../platform/crypto.js";
import type { Wiring } from "../platform/line.js";
import type { Page } from "../platform/platform.js";
import type { Settings } from "../storage/settings.js";
import type { Store } from "../storage/store.js";
import type { System } from "../system/system.js";

/** The parts of the running application. Each route names those that it needs. */
export interface Services {
  readonly clock: Clock;
  readonly crypto: Crypto;
  readonly store: Store;
  readonly settings: Settings;
  readonly bus: Bus;
  readonly logger: Logger;
  readonly discovery: Discovery;
  readonly configurator: Configurator;
  readonly access: Access;
  readonly system: System;
  readonly outputs: Outputs;
  readonly page: Page;
  /** Whether the meters are simulated. */
  readonly demo: boolean;
  /** The pins in use, on a board. */
  wiring(): Wiring | undefined;
}

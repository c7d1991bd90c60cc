import { STATUS_BY_CODE } from "./api/error-status.js";
import { ROUTES } from "./api/routes.js";
import type { Services } from "./api/services.js";
import { router } from "./http/router.js";
import { Configurator } from "./logger/configure/configurator.js";
import { Discovery } from "./logger/discovery.js";
import { Logger } from "./logger/logger.js";
import { BUS_SECTION, wiringOf } from "./logger/wiring.js";
import { Bus } from "./mbus/master/bus.js";
import { Outputs } from "./outputs/outputs.js";
import type { Wiring } from "./platform/line.js";
import type { Platform } from "./platform/platform.js";
import { Settings } from "./storage/settings.js";
import { Store } from "./storage/store.js";
import { System } from "./system/system.js";

/** What a host decides in place of the stored settings. The firmware gives none. */
export interface Options {
  readonly demo?: boolean;
  /** The admin's. */
  readonly password?: string | undefined;
  /** Ask for no password. */
  readonly open?: boolean;
  readonly mqttUrl?: string | undefined;
}

export interface Application {
  /** Where HTTP is served. */
  readonly port: number;
  close(): void;
}

/** Rejects if the store is of a newer format or the HTTP port cannot be opened, and then leaves nothing running. */
export async function startApplication(platform: Platform, options: Options = {}): Promise<Application> {
  const running: { close(): void }[] = [];
  const close = (): void => {
    while (running.length) running.pop()!.close();
  };
  try {
    const services = assemble(platform, options, (part) => running.push(part));
    const server = await platform.listenHttp(router(ROUTES, services, STATUS_BY_CODE));
    running.push(server);
    services.system.start();
    return { port: server.port, close };
  } catch (error) {
    close();
    throw error;
  }
}

function assemble(platform: Platform, options: Options, started: (part: { close(): void }) => void): Services {
  const { clock, crypto, machine, page, connectMqtt } = platform;
  const { demo = false, password, open, mqttUrl } = options;
  const own = <Part extends { close(): void }>(part: Part): Part => {
    started(part);
    return part;
  };

  const store = new Store(platform.flash, clock);
  own({ close: () => store.flush() });
  const settings = new Settings(store.documents);
  const wiring = (): Wiring | undefined => platform.wiring && wiringOf(platform.wiring, settings.get(BUS_SECTION));
  const bus = own(new Bus({ clock, openLine: (listener) => platform.openLine(listener, wiring()) }));
  settings.subscribe(BUS_SECTION, () => bus.reopen());

  const logger = own(
    new Logger({ clock, aes: crypto, bus, store, settings, readAfresh: machine.slots?.pendingVerify() }),
  );
  const discovery = own(new Discovery({ bus, logger, clock }));
  const configurator = own(new Configurator({ bus, logger, clock }));

  const system = own(
    new System({
      machine,
      clock,
      crypto,
      store,
      settings,
      password,
      open,
      busStalled: () => bus.stalled(),
      metersAnswer: () => logger.metersAnswer,
      clockChanged: () => logger.checkClock(),
    }),
  );
  const listenTcp = system.guardTcp(platform.listenTcp);
  const outputs = own(new Outputs({ clock, store, settings, logger, bus, system, connectMqtt, listenTcp, mqttUrl }));

  const { access } = system;
  return {
    clock,
    crypto,
    store,
    settings,
    bus,
    logger,
    discovery,
    configurator,
    access,
    system,
    outputs,
    page,
    demo,
    wiring,
  };
}

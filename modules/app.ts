import { STATUS_BY_CODE } from "./api/error-status.js";
import { FeatureSet } from "./api/feature-set.js";
import { FirstRun } from "./api/first-run.js";
import { CORE_ROUTES } from "./api/routes.js";
import { refusedInSafeMode } from "./api/safe-mode.js";
import { CORE_SECTIONS } from "./api/sections.js";
import type { Services } from "./api/services.js";
import { Access } from "./auth/access.js";
import { Setup } from "./auth/setup.js";
import { Failure } from "./base/failure.js";
import { frozen } from "./base/frozen.js";
import { FEATURES } from "./features.js";
import { HeapBudget } from "./http/heap-cost.js";
import type { Route } from "./http/route.js";
import { router } from "./http/router.js";
import { CommandRunner } from "./logger/configure/command-runner.js";
import { createLogger } from "./logger/create-logger.js";
import { ScanSession } from "./logger/scan-session.js";
import { BUS_SECTION, wiringOf } from "./logger/wiring.js";
import { Bus } from "./mbus/master/bus.js";
import type { HttpHandler } from "./platform/http.js";
import type { Wiring } from "./platform/line.js";
import type { Platform } from "./platform/platform.js";
import type { Server } from "./platform/tcp.js";
import { type Section, Settings } from "./storage/settings.js";
import { Store } from "./storage/store.js";
import { addPinChecks } from "./system/pins.js";
import { recordStart } from "./system/start.js";
import { System } from "./system/system.js";
import { rollBack } from "./system/update/recovery.js";

const FEATURE_ROUTES = frozen(FEATURES.flatMap(({ routes }) => routes ?? []));

/** docs/openapi.yaml describes each, and a test holds the two together. */
export const ROUTES: readonly Route<Services>[] = frozen([...CORE_ROUTES, ...FEATURE_ROUTES]);

export const SECTIONS: readonly Section[] = frozen([
  ...CORE_SECTIONS,
  ...FEATURES.flatMap(({ settings }) => settings ?? []),
]);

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
  let server: Server | undefined;
  const closeParts = (): void => {
    while (running.length) running.pop()!.close();
  };
  const close = (): void => {
    server?.close();
    server = undefined;
    closeParts();
  };
  let services: Services;
  let handle: HttpHandler;
  const open = (): void => {
    services = assemble(platform, options, (part) => running.push(part), restart);
    const { safeMode } = services.system;
    if (!safeMode) services.features.start(services);
    const routes = safeMode ? [...CORE_ROUTES, ...FEATURE_ROUTES.map(refusedInSafeMode)] : ROUTES;
    handle = router(routes, services, STATUS_BY_CODE, services.heapBudget);
  };
  const startSystem = (): void => services.system.start(services.setup);
  const restart = (): void => {
    if (platform.machine.restart) services.system.restartSoon();
    else {
      closeParts();
      open();
      startSystem();
    }
  };
  try {
    open();
    const onBodyError = (error: unknown): void => services.store.events.addError("sending a response", error);
    server = await platform.listenHttp((request) => handle(request), onBodyError);
    startSystem();
    return { port: server.port, close };
  } catch (error) {
    close();
    const { slots } = platform.machine;
    // Without the recovery application, only a cable could replace an application that does not start.
    if (slots?.recovery) rollBack(slots, { code: "start-failed", message: Failure.from(error).message });
    throw error;
  }
}

function assemble(
  platform: Platform,
  options: Options,
  started: (part: { close(): void }) => void,
  restart: () => void,
): Services {
  const { clock, crypto, machine, page, connectMqtt } = platform;
  const { demo = false, password, open, mqttUrl } = options;
  const own = <Part extends { close(): void }>(part: Part): Part => {
    started(part);
    return part;
  };

  const store = new Store(platform.flash, clock);
  own({ close: () => store.flush() });
  const start = recordStart(machine, store);
  const settings = new Settings(store.documents);
  const wiring = (): Wiring | undefined => platform.wiring && wiringOf(platform.wiring, settings.get(BUS_SECTION));
  if (platform.wiring) addPinChecks(settings, machine, platform.wiring);
  const bus = own(new Bus({ clock, openLine: (listener) => platform.openLine(listener, wiring()) }));
  settings.subscribe(BUS_SECTION, () => bus.reopen());

  const heapBudget: HeapBudget = new HeapBudget(
    () => machine.freeMemory(),
    () => scanSession.running,
  );
  const logger = own(
    createLogger({
      clock,
      aes: crypto,
      bus,
      store,
      settings,
      readAllAtStart: machine.slots?.pendingVerify(),
      reservePoll: () => heapBudget.tryReservePoll(),
    }),
  );
  // The list and the history stay readable.
  if (start.safeMode) logger.close();
  const scanSession = own(new ScanSession({ bus, logger, clock }));
  const commandRunner = own(new CommandRunner({ bus, logger, clock, store }));

  const context = {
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
  };
  const system = own(new System(context, start));
  const access = new Access(context, () => system.network?.portalAddress);
  const setup = new Setup(context, access, system.network);

  return {
    clock,
    crypto,
    store,
    settings,
    sections: SECTIONS,
    bus,
    logger,
    scanSession,
    commandRunner,
    access,
    setup,
    firstRun: new FirstRun(settings, scanSession),
    system,
    features: own(new FeatureSet(FEATURES)),
    heapBudget,
    page,
    listenTcp: setup.guardTcp(platform.listenTcp),
    connectMqtt,
    mqttUrl,
    demo,
    wiring,
    restart,
  };
}

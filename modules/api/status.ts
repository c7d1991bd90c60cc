import { frozen } from "../base/frozen.js";
import { jsonArray } from "../base/json.js";
import { uptimeSeconds } from "../base/time.js";
import { content, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { History } from "../logger/history/history.js";
import type { LoggerStatus } from "../logger/logger.js";
import { ZONE_SECTION } from "../logger/time/settings.js";
import type { Bus } from "../mbus/master/bus.js";
import type { Wiring } from "../platform/line.js";
import type { StoreStatus } from "../storage/store.js";
import type { SystemStatus } from "../system/system.js";
import { VERSION } from "../version.js";
import { gatewayId } from "./gateway-id.js";
import type { Services } from "./services.js";

export interface StatusResponse extends LoggerStatus, Omit<SystemStatus, "clockSource"> {
  readonly version: string;
  readonly demo: boolean;
  /** In seconds. */
  readonly uptime: number;
  readonly clock: {
    /** Local, with its offset; null until it is known. */
    readonly time: string | null;
    readonly zone: string;
    readonly source: SystemStatus["clockSource"];
  };
  readonly bus: ReturnType<Bus["status"]>;
  /** The pins in use, on a board. */
  readonly wiring: Wiring | null;
  readonly store: StoreStatus;
  readonly history: ReturnType<History["status"]>;
  /** Each feature adds its status, under its name. */
  readonly outputs: { readonly gatewayId: string };
}

export const STATUS_ROUTES = frozen([
  { method: "GET", path: "/api/status", access: "read", handle: (_, services) => jsonResponse(status(services)) },
  {
    method: "GET",
    path: "/api/events",
    access: "admin",
    handle: (_, { store }) => content(JSON_TYPE, jsonArray(store.events.recent())),
  },
] satisfies Route<Services>[]);

function status(services: Services): StatusResponse {
  const { clock, settings, bus, wiring, store, logger, system, features, demo } = services;
  const utc = clock.utc();
  const { clockSource, ...device } = system.status();
  return {
    version: VERSION,
    demo,
    uptime: uptimeSeconds(clock),
    clock: {
      time: utc === undefined ? null : logger.zone.iso(utc),
      zone: settings.field(ZONE_SECTION, "timeZoneName"),
      source: clockSource,
    },
    ...device,
    bus: bus.status(),
    wiring: wiring() ?? null,
    ...logger.status(),
    store: store.status(),
    history: logger.history.status(),
    outputs: { gatewayId: gatewayId(services), ...features.status() },
  };
}

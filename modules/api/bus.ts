import { isRecord, type Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { toHex } from "../base/hex.js";
import { jsonArray } from "../base/json.js";
import { SECOND, utcAtStart } from "../base/time.js";
import { content, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { CommandRunner } from "../logger/configure/command-runner.js";
import type { Direction } from "../mbus/link/trace.js";
import type { Bus } from "../mbus/master/bus.js";
import type { REQUEST_FIELDS } from "../mbus/master/console.js";
import type { Clock } from "../platform/clock.js";
import { framesJson } from "./frames.js";

export interface TraceLine {
  readonly sequence: number;
  /** Seconds since start-up, to the millisecond. */
  readonly uptime: number;
  /** In UTC, to the millisecond; null while the clock is not known. */
  readonly time: string | null;
  readonly direction: Direction;
  readonly baud: number;
  readonly hex: string;
}

export type BusRequest = Partial<Values<typeof REQUEST_FIELDS>>;

export interface BusResponse {
  /** The frames that came back, in hex: "E5" for an acknowledgement, and none after a broadcast or silence. */
  readonly answers: readonly string[];
}

const TRACE_QUERY = frozen({ since: { type: "integer", min: 0, max: Number.MAX_SAFE_INTEGER, default: 0 } });

export const BUS_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/bus/trace",
    // A request to a meter may carry its unlock key.
    access: "admin",
    handle: (request, { bus, clock }) =>
      content(JSON_TYPE, jsonArray(trace(bus, clock, request.query(TRACE_QUERY).since))),
  },
  {
    method: "POST",
    path: "/api/bus/request",
    access: "admin",
    async handle(request, { commandRunner }) {
      const input = await request.json();
      if (isRecord(input) && Number.isSafeInteger(input.address)) input.address = String(input.address);
      return content(JSON_TYPE, framesJson("answers", await commandRunner.request(input)));
    },
  },
] satisfies Route<{ bus: Bus; clock: Clock; commandRunner: CommandRunner }>[]);

function* trace(bus: Bus, clock: Clock, since: number): Generator<TraceLine, void> {
  const startedAt = utcAtStart(clock);
  for (const { sequence, uptime, direction, baud, bytes } of bus.trace.since(since)) {
    const time = startedAt === undefined ? null : new Date(startedAt + uptime).toISOString();
    yield { sequence, uptime: Math.round(uptime) / SECOND, time, direction, baud, hex: toHex(bytes, " ") };
  }
}

import { SECOND } from "../../modules/base/time.js";
import { get, withQuery } from "../api/client.js";
import type { Meter, Status } from "../api/types.js";
import { useDevice } from "./device.js";
import { type Resource, useResource } from "./resource.js";

/** A meter and when its description arrived, from which its age runs on. */
export type LiveMeter = Meter & { readonly receivedAt: number };

interface Cache {
  readonly meters: readonly LiveMeter[];
  /** The device's revision up to which the list is complete. */
  readonly revision: number;
  /** When the device was asked for it. */
  readonly askedAt: number;
}

const POLL_INTERVAL = 5 * SECOND;
const EMPTY: Cache = { meters: [], revision: 0, askedAt: 0 };

/** Kept between views, because the device takes seconds to list 250 meters. */
let cache = EMPTY;

/** All meters with their headline values. After the first time, only what has changed is fetched. */
export function useMeters(): Resource<readonly LiveMeter[]> {
  const { status } = useDevice();
  const resource = useResource("meters", refresh, POLL_INTERVAL);
  // An empty list is quickly fetched, and would say "No meters yet" just after the first have been added.
  const isPlausible = cache.meters.length > 0 && cache.meters.length === status.meters.count;
  return { ...resource, data: resource.data ?? (isPlausible ? cache.meters : undefined) };
}

async function refresh(signal: AbortSignal): Promise<readonly LiveMeter[]> {
  const askedAt = Date.now();
  const { uptime, meters } = await get<Status>("/api/status", signal);
  // Revisions begin anew with each start.
  const base = uptime * SECOND <= Date.now() - cache.askedAt ? EMPTY : cache;
  let list = meters.revision === base.revision ? base.meters : await merged(base, signal);
  // A removed meter is no change that `since` could report.
  if (list.length !== meters.count && base !== EMPTY) list = await merged(EMPTY, signal);
  cache = { meters: list, revision: meters.revision, askedAt };
  return list;
}

async function merged({ meters, revision }: Cache, signal: AbortSignal): Promise<readonly LiveMeter[]> {
  const changed = await get<Meter[]>(withQuery("/api/meters", { records: "headline", since: revision }), signal);
  const byNumber = new Map(meters.map((meter) => [meter.number, meter]));
  for (const meter of changed) byNumber.set(meter.number, received(meter));
  return [...byNumber.values()];
}

export function received(meter: Meter): LiveMeter {
  return { ...meter, receivedAt: Date.now() };
}

/** Seconds since the meter's latest readout, by the device's count, which needs no clock. */
export function ageOf({ health, receivedAt }: LiveMeter, now: number): number | null {
  return health.age === null ? null : health.age + (now - receivedAt) / SECOND;
}

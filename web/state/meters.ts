import { SECOND } from "../../modules/base/time.js";
import { get, getItems, withQuery } from "../api/client.js";
import type { Meter, Status } from "../api/types.js";
import { Observable, useObservable } from "../base/observable.js";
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
/** What has arrived of a whole list that is being fetched, by number. */
const arriving = new Observable<ReadonlyMap<number, LiveMeter>>(new Map());

/** All meters with their headline values. After the first time, only what has changed is fetched. */
export function useMeters(): Resource<readonly LiveMeter[]> & { readonly isPartial: boolean } {
  const arrived = useObservable(arriving);
  const { status } = useDevice();
  const resource = useResource("meters", refresh, POLL_INTERVAL);
  // An empty list is quickly fetched, and would say "No meters yet" just after the first have been added.
  const isPlausible = cache.meters.length > 0 && cache.meters.length === status.meters.count;
  const whole = resource.data ?? (isPlausible ? cache.meters : undefined);
  const isPartial = !whole && arrived.size > 0;
  return { ...resource, data: isPartial ? [...arrived.values()] : whole, isPartial };
}

/** For sums, which a part of the list would make wrong. */
export function useWholeMeterList(): Resource<readonly LiveMeter[]> {
  const meters = useMeters();
  return meters.isPartial ? { ...meters, data: undefined } : meters;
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
  if (arriving.value.size) arriving.set(new Map());
  return list;
}

async function merged({ meters, revision }: Cache, signal: AbortSignal): Promise<readonly LiveMeter[]> {
  const path = withQuery("/api/meters", { records: "headline", since: revision });
  const changed = await getItems<Meter>(path, signal, (items) => {
    if (!revision && items.length) arriving.set(withMeters(arriving.value.values(), items));
  });
  return [...withMeters(meters, changed).values()];
}

function withMeters(known: Iterable<LiveMeter>, changed: readonly Meter[]): Map<number, LiveMeter> {
  return new Map([...known, ...changed.map(received)].map((meter) => [meter.number, meter]));
}

export function received(meter: Meter): LiveMeter {
  return { ...meter, receivedAt: Date.now() };
}

/** Seconds since the meter's latest readout, by the device's count, which needs no clock. */
export function ageOf({ health, receivedAt }: LiveMeter, now: number): number | null {
  return health.age === null ? null : health.age + (now - receivedAt) / SECOND;
}

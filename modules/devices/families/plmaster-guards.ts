// Checks new addresses for a PLMaster's sensors against the known meters.
import type { Master } from "../../mbus/master/master.js";
import type { BusJob } from "../commands/command.js";
import type { CommandContext, Meter } from "../commands/context.js";
import { problem } from "../commands/notices.js";
import { nameOf } from "../commands/occupancy.js";

export const SENSORS = 60;
/** Manufacturer, version and medium of every sensor. */
export const KIND = "A5361002";

export type Addressing = { readonly sensor: number | "all"; readonly address: number; readonly id: string };

export function isSensor({ secondary }: Pick<Meter, "secondary">): boolean {
  return secondary?.endsWith(KIND) ?? false;
}

/** Afterwards a listed sensor is recognised only by the address that does not change, so that must be unique. */
export function requireUnique(context: CommandContext, stays: "primary" | "secondary"): void {
  const seen: unknown[] = [];
  for (const meter of context.meters()) {
    if (!isSensor(meter) || meter.number === undefined) continue;
    if (!meter[stays] || seen.includes(meter[stays])) {
      throw problem("ambiguous-sensors", { meter: nameOf(meter), needs: stays === "primary" ? "address" : "id" });
    }
    seen.push(meter[stays]);
  }
}

/** The address or id that a known meter has within the block of 60, if a block is to be set. */
function addressInBlock(
  { primary, secondary, target }: Meter,
  { sensor, address, id }: Partial<Addressing>,
): number | string | undefined {
  if (sensor !== "all") return undefined;
  if (id === undefined) {
    const own = typeof target.address === "number" ? target.address : (primary ?? -1);
    return own >= address! && own < address! + SENSORS ? own : undefined;
  }
  const own = String(secondary ?? target.address).slice(0, id.length);
  const last = Number(own.slice(6));
  return own.startsWith(id.slice(0, 6)) && last >= 1 && last <= SENSORS ? own : undefined;
}

/** Other meters are disconnected while the PLMaster is configured, and would collide with it afterwards. */
export function refuseOthersInBlock(context: CommandContext, given: Partial<Addressing>): void {
  for (const meter of context.meters()) {
    const address = isSensor(meter) ? undefined : addressInBlock(meter, given);
    if (address !== undefined) throw problem("address-in-use", { address });
  }
}

/** A listed sensor that does not answer belongs to a second, disconnected PLMaster, which would collide too. */
export async function refuseAbsentInBlock(master: Master, { context, given }: BusJob<Addressing>): Promise<void> {
  for (const meter of context.meters()) {
    const address = addressInBlock(meter, given);
    if (address === undefined || (await master.probe({ ...meter.target, address: meter.secondary! }))) continue;
    throw problem("address-in-use", { address });
  }
}

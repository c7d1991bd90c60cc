import { groupBy } from "../../../modules/base/group-by.js";
import type { Meter } from "../../api/types.js";
import { meterKind, meterTitle } from "../../text/meters.js";
import { byPlace, compareNames as compare, placeText } from "../../text/places.js";
import { mediumText } from "../../text/terms.js";
import { text } from "./text.js";

export const SORT_ORDERS = ["health", "name", "address", "medium", "age"] as const;
export type SortOrder = (typeof SORT_ORDERS)[number];

export interface ListOptions {
  readonly search: string;
  /** "all", "faulty" or a medium. */
  readonly filter: string;
  readonly order: SortOrder;
}

type Comparison = (a: Meter, b: Meter) => number;

const SEVERITY = { silent: 0, fault: 1, ok: 2, waiting: 2 };

const byName: Comparison = (a, b) => compare(meterTitle(a), meterTitle(b));
const COMPARISONS: Record<SortOrder, Comparison> = {
  health: (a, b) => SEVERITY[a.health.state] - SEVERITY[b.health.state] || byName(a, b),
  name: byName,
  address: (a, b) => compare(a.address, b.address),
  medium: (a, b) => compare(mediumText(a.medium ?? ""), mediumText(b.medium ?? "")) || byName(a, b),
  age: (a, b) => compare(a.readAt ?? "", b.readAt ?? ""),
};

/** The meters to show, device by device. The parts of one device stand together, where the first of them belongs. */
export function applyListOptions<M extends Meter>(meters: readonly M[], { search, filter, order }: ListOptions): M[][] {
  const words = normalised(search).split(/\s+/);
  const shown = meters.filter((meter) => passes(meter, filter) && matches(meter, words)).sort(COMPARISONS[order]);
  const devices = new Map<string | number, M[]>();
  for (const meter of shown) {
    // Else the healthy ports of one device would stand above the faults of the next.
    const severity = order === "health" ? SEVERITY[meter.health.state] : 0;
    const key = meter.device ? `${severity} ${meter.device.group}` : meter.number;
    devices.set(key, [...(devices.get(key) ?? []), meter]);
  }
  return [...devices.values()];
}

export interface Group<M> {
  /** Undefined for a list that is not grouped. */
  readonly title: string | undefined;
  readonly devices: M[][];
}

/** By building and flat, where the order is by name. Faults that come first are a group of their own. */
export function groupedByPlace<M extends Meter>(meters: readonly M[], options: ListOptions): Group<M>[] {
  const { order } = options;
  const isGrouped = (order === "health" || order === "name") && meters.some(placeText);
  const comesFirst = ({ health }: M): boolean => order === "health" && SEVERITY[health.state] < SEVERITY.ok;
  const rest = meters.filter((meter) => !comesFirst(meter));
  const places = groupBy(rest.filter(placeText).sort(byPlace), placeText);
  const groups: (readonly [string | undefined, readonly M[]])[] = isGrouped
    ? [
        [text.faulty, meters.filter(comesFirst)],
        ...places.map((members) => [placeText(members[0]!), members] as const),
        [text.otherMeters, rest.filter((meter) => !placeText(meter))],
      ]
    : [[undefined, meters]];
  return groups
    .map(([title, members]) => ({ title, devices: applyListOptions(members, options) }))
    .filter(({ devices }) => devices.length);
}

function passes({ health, medium }: Meter, filter: string): boolean {
  return filter === "all" || (filter === "faulty" ? health.problem !== null : medium === filter);
}

function matches(meter: Meter, words: readonly string[]): boolean {
  const names = normalised(`${meter.name} ${placeText(meter)} ${meterKind(meter)}`);
  const ids = normalised(`${meter.address} ${meter.secondary ?? ""}`);
  // One or two digits are in nearly every id, and mean a name or a primary address.
  return words.every(
    (word) =>
      names.includes(word) ||
      word === String(meter.primary ?? meter.address) ||
      (word.length > 2 && ids.includes(word)),
  );
}

/** Without case and accents, so that "kuche" finds "Küche". */
function normalised(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

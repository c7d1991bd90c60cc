import { hexNumber } from "../../base/hex.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import type { Header } from "../../mbus/records/header.js";
import type { PhysicalMeter, PhysicalMeterInfo } from "../history/catalog.js";
import type { History } from "../history/history.js";
import type { MeterEntry } from "./entry.js";
import type { MeterList } from "./list.js";
import { sameMeter } from "./matching.js";

type Identification = Pick<PhysicalMeter, "identity" | "source">;
type Nameplate = Pick<PhysicalMeter, "id" | "manufacturer" | "medium">;

/** Whether a readout comes from another meter than the one that the entry knows. */
export function isExchange(entry: MeterEntry, header: Header | undefined): boolean {
  return Boolean(header && entry.secondary && !sameMeter(entry.secondary, header.secondary));
}

/** Assigns each listed meter its own source in the history, so that one meter never continues another's data. */
export class IdentityResolver {
  readonly #list: MeterList;
  readonly #history: History;

  constructor(list: MeterList, history: History) {
    this.#list = list;
    this.#history = history;
  }

  /** The entry as it must be for a readout with this header; the same object if nothing has to change. */
  resolve(entry: MeterEntry, header: Header | undefined, primary: number | null): MeterEntry {
    const secondary = header?.secondary ?? entry.secondary;
    const known = this.#history.physicalMeter(entry.source)?.source;
    if (isExchange(entry, header)) {
      const identification = this.#sourceFor({ ...entry, identity: null }, header, known);
      return { ...entry, secondary, primary, ...identification, replaces: entry.secondary!.slice(0, ID_LENGTH) };
    }
    const detected = { secondary, primary: primary ?? entry.primary };
    if (!known) return { ...entry, ...detected, ...this.#sourceFor(entry, header, undefined) };
    return secondary === entry.secondary && detected.primary === entry.primary ? entry : { ...entry, ...detected };
  }

  /** Brings the history's description of a listed meter up to date. */
  updateHistory(entry: MeterEntry, header?: Header): void {
    const nameplate = header && { id: header.id, medium: header.medium };
    this.#update(entry.source, entry.number, { name: entry.name, scale: scaleOf(entry), ...nameplate });
  }

  /** The meter has left the list. Its history stays. */
  detach(entry: MeterEntry): void {
    this.#update(entry.source, 0, { name: entry.name, scale: scaleOf(entry) });
  }

  #update(source: number | null, meter: number, changes: Partial<PhysicalMeterInfo>): void {
    for (let info = this.#history.physicalMeter(source); info; info = this.#history.physicalMeter(info.replaces)) {
      // Its predecessors move with it to another number, and keep what they were called.
      const wanted = info.source === source ? { ...info, ...changes, meter } : { ...info, meter };
      if (JSON.stringify(wanted) !== JSON.stringify(info)) this.#history.updatePhysicalMeter(info.source, wanted);
      if (info.meter === meter) return;
    }
  }

  /** A meter that was on the list before continues its history. */
  #sourceFor(entry: MeterEntry, header: Header | undefined, replaces: number | undefined): Identification {
    const { id = "", manufacturer = null, medium = "unknown" } = header ?? {};
    const former = this.#formerSource(entry, { id, manufacturer, medium });
    // In an exchange, only a source that an earlier attempt left behind will do: the place has a history of its own.
    if (former && (!replaces || former.replaces === replaces)) {
      return { identity: former.identity, source: former.source };
    }
    const identity = entry.identity ?? this.#unusedIdentity(entry, header);
    const info = { meter: entry.number, identity, id, manufacturer, medium, name: entry.name, replaces };
    return { identity, source: this.#history.addPhysicalMeter({ ...info, scale: scaleOf(entry) }) };
  }

  /** The entry's own, or else the one that only this meter can have left. Never one that another entry holds. */
  #formerSource(entry: MeterEntry, nameplate: Nameplate): PhysicalMeter | undefined {
    let own: PhysicalMeter | undefined;
    let last: PhysicalMeter | undefined;
    let isUnique = nameplate.id !== "";
    for (const source of this.#sourcesWith(nameplate)) {
      const info = this.#history.physicalMeter(source)!;
      if (info.identity === entry.identity || info.meter === entry.number) own = info;
      if (last && last.identity !== info.identity) isUnique = false;
      last = info;
    }
    const found = own ?? (isUnique ? last : undefined);
    const holder = found && this.#list.findIdentity(found.identity);
    return !holder || holder.number === entry.number ? found : undefined;
  }

  /** Without those that were exchanged: their history stays with the place. */
  #sourcesWith({ id, manufacturer, medium }: Nameplate): number[] {
    const alike: number[] = [];
    const exchanged: number[] = [];
    for (const info of this.#history.physicalMeters()) {
      if (info.id === id && info.manufacturer === manufacturer && info.medium === medium) alike.push(info.source);
      if (info.replaces) exchanged.push(info.replaces);
    }
    return alike.filter((source) => !exchanged.includes(source));
  }

  /** Meters that leave the factory with one id are told apart by their number. */
  #unusedIdentity(entry: MeterEntry, header: Header | undefined): string {
    const maker = header?.manufacturer?.replace(/[^A-Z]/g, "X") ?? "MBUS";
    let identity = header ? `${maker}-${header.id}-${hexNumber(header.mediumCode)}` : `${maker}-${entry.address}`;
    while (this.#list.findIdentity(identity)) identity += `-${entry.number}`;
    return identity;
  }
}

function scaleOf({ channels }: MeterEntry): string {
  const weighted = channels.filter(({ unit, weight }) => unit || weight);
  return weighted.map(({ channel, unit, weight }) => `${channel} ${unit} ${weight}`).join();
}

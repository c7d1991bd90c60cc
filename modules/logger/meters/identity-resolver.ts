import { Failure } from "../../base/failure.js";
import { hexNumber } from "../../base/hex.js";
import { DAY, SECOND } from "../../base/time.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import { hashText } from "../../mbus/records/hash.js";
import type { Header } from "../../mbus/records/header.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import type { PhysicalMeter, PhysicalMeterInfo } from "../history/catalog.js";
import type { History } from "../history/history.js";
import type { HealthTable } from "../polling/health.js";
import type { MeterEntry } from "./entry.js";
import { duplicateMeter, type MeterList } from "./list.js";
import { sameMeter } from "./matching.js";

type Identification = Pick<PhysicalMeter, "identity" | "source">;
type Nameplate = Pick<PhysicalMeter, "id" | "manufacturer" | "medium">;

const ALIKE = 1;
const EXCHANGED = 2;
/** How many predecessors are searched for meters that answer in turn. */
const RECENT_PREDECESSORS = 8;
/** A meter that has missed this many polls, and a day, is taken to be gone. */
const MISSED_POLLS = 3;

/** Whether a readout comes from another meter than the one that the entry knows. */
export function isExchange(entry: MeterEntry, header: Header | undefined): boolean {
  return Boolean(header && entry.secondary && !sameMeter(entry.secondary, header.secondary));
}

/** Assigns each listed meter its own source in the history, so that one meter never continues another's data. */
export class IdentityResolver {
  readonly #list: MeterList;
  readonly #history: History;
  readonly #health: HealthTable;

  constructor(list: MeterList, history: History, health: HealthTable) {
    this.#health = health;
    this.#list = list;
    this.#history = history;
  }

  /**
   * The entry as it must be for a readout with this header; the same object if nothing has to change.
   * Throws if the readout must not be logged under this entry.
   */
  resolve(entry: MeterEntry, header: Header | undefined, primary: number | null): MeterEntry {
    const secondary = header?.secondary ?? entry.secondary;
    const known = this.#history.physicalMeter(entry.source)?.source;
    if (header && (!known || isExchange(entry, header))) this.checkNotListedTwice(entry, header, primary);
    if (isExchange(entry, header)) {
      this.#checkNotAlternating(entry, header!);
      const identification = this.#sourceFor({ ...entry, identity: null }, header, known);
      return { ...entry, secondary, primary, ...identification, replaces: entry.secondary!.slice(0, ID_LENGTH) };
    }
    const detected = { secondary, primary: primary ?? entry.primary };
    if (!known) return { ...entry, ...detected, ...this.#sourceFor(entry, header, undefined) };
    return secondary === entry.secondary && detected.primary === entry.primary ? entry : { ...entry, ...detected };
  }

  /** Throws if another entry reads the same meter. Two meters can share an id, but then their primary addresses differ. */
  checkNotListedTwice(entry: MeterEntry, { secondary }: Header, primary: number | null): void {
    for (const other of this.#list.matching(secondary, entry.fabricationNumber)) {
      const isElsewhere = primary !== null && other.primary !== null && other.primary !== primary;
      if (other.number === entry.number || other.source === null || isElsewhere) continue;
      throw duplicateMeter(entry.address, other.number);
    }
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

  /** Throws if the present meter has returned before, still answers, and now another one returns as well. */
  #checkNotAlternating({ number, address, interval, source, identity }: MeterEntry, header: Header): void {
    if (this.#health.silence(number) > Math.max(DAY / SECOND, MISSED_POLLS * interval)) return;
    let presentReturned = false;
    let otherReturned = false;
    let info = this.#history.physicalMeter(source);
    for (let count = 0; info && count < RECENT_PREDECESSORS; count++) {
      info = this.#history.physicalMeter(info.replaces);
      presentReturned ||= info?.identity === identity;
      otherReturned ||= info !== undefined && sameNameplate(info, header);
    }
    if (!presentReturned || !otherReturned) return;
    const message = `Several meters answer in turn at address ${address}. Give each its own address.`;
    throw new Failure("alternating-meters", message, { address });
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
    for (const info of this.#metersWith(nameplate)) {
      if (info.identity === entry.identity || info.meter === entry.number) own = info;
      if (last && last.identity !== info.identity) isUnique = false;
      last = info;
    }
    const found = own ?? (isUnique ? last : undefined);
    const holder = found && this.#list.findIdentity(found.identity);
    return !holder || holder.number === entry.number ? found : undefined;
  }

  /** Without those that were exchanged: their history stays with the place. */
  *#metersWith(nameplate: Nameplate): Generator<PhysicalMeter, void> {
    const flags = new Uint8Array(CATALOG_KEYS);
    for (const info of this.#history.physicalMeters()) {
      if (sameNameplate(info, nameplate)) flags[info.source]! |= ALIKE;
      if (info.replaces) flags[info.replaces]! |= EXCHANGED;
    }
    for (let source = flags.indexOf(ALIKE); source >= 0; source = flags.indexOf(ALIKE, source + 1)) {
      yield this.#history.physicalMeter(source)!;
    }
  }

  /** Meters that leave the factory with one id are told apart by their number. */
  #unusedIdentity(entry: MeterEntry, header: Header | undefined): string {
    const maker = header?.manufacturer?.replace(/[^A-Z]/g, "X") ?? "MBUS";
    let identity = header ? `${maker}-${header.id}-${hexNumber(header.mediumCode)}` : `${maker}-${entry.address}`;
    while (this.#list.findIdentity(identity)) identity += `-${entry.number}`;
    return identity;
  }
}

export function sameNameplate(one: Nameplate, other: Nameplate): boolean {
  return one.id === other.id && one.manufacturer === other.manufacturer && one.medium === other.medium;
}

function scaleOf({ channels, overrides }: MeterEntry): string {
  const weighted = channels.filter(({ unit, weight }) => unit || weight);
  const scale = weighted.map(({ channel, unit, weight }) => `${channel} ${unit} ${weight}`).join();
  if (!overrides.length) return scale;
  const factors = overrides.filter(({ factor }) => (factor ?? 1) !== 1).map(({ key, factor }) => `${key} ${factor}`);
  // A hash, because keys are long and the catalog is small.
  return factors.length ? `${scale}#${hashText(factors.sort().join())}` : scale;
}

import { sameBytes } from "../../base/bytes.js";
import { Decimal } from "../../base/decimal.js";
import type { Failure } from "../../base/failure.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import type { DataRecord } from "../../mbus/records/record.js";
import { crc16 } from "../../storage/crc.js";
import type { MirroredTable } from "../../storage/mirrored-table.js";
import { storeFull } from "../../storage/sector-allocator.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import { EPOCHS_KEY } from "./epochs.js";
import { SourceList } from "./source-list.js";

/** A meter as a device, whatever its place in the list. Samples name it by its key in the catalog, their `source`. */
export interface PhysicalMeterInfo {
  /** Its number in the list, or 0 once it has left the list. */
  readonly meter: number;
  readonly identity: string;
  readonly id: string;
  readonly manufacturer: string | null;
  readonly medium: string;
  readonly name: string;
  /** The physical meter that it was exchanged for. */
  readonly replaces?: number | undefined;
  /** The pulse weights that the user has given it, as text. A change counts as a rewrite of the counters. */
  readonly scale?: string | undefined;
}

export interface PhysicalMeter extends PhysicalMeterInfo {
  readonly source: number;
  /** How often its counters have been rewritten. */
  readonly generation: number;
  /** Set if it was logged by mistake. */
  readonly discarded?: true;
}

/** What one of a sample's values is. */
export interface Series {
  readonly key: string;
  readonly name: string;
  readonly quantity: string;
  readonly unit: string | null;
  readonly counter: boolean;
  readonly rollover?: Decimal | undefined;
  /** Has `storage` for a present value that its maker keeps under a storage number. */
  readonly redefined?: DataRecord["redefined"];
}

export type LoggedRecord = Pick<DataRecord, keyof Series | "value">;

type PhysicalMeterFields = [
  meter: number,
  identity: string,
  id: string,
  manufacturer: string | null,
  medium: string,
  name: string,
  replaces: number,
  generation: number,
  scale?: string,
  discarded?: 1,
];

type SeriesFields = [
  key: string,
  name: string,
  quantity: string,
  unit: string | null,
  counter: number,
  rollover: string,
  redefinesStorage?: 1,
];

// An entry is one of the letters S and L, and a JSON array.
const PHYSICAL_METER = 0x53;
const LAYOUT = 0x4c;
const SPACE = 0x20;

const FIRST_KEY = EPOCHS_KEY + 1;
/** A longer layout would not fit a sector. It goes without the names, and with the start of each unit. */
const LAYOUT_BYTES = 4000;
const UNIT_LENGTH = 16;
/** Looking for unused entries reads the whole history, so it waits until the catalog has grown by this many. */
const SWEEP_INTERVAL = 128;
/** From this key on, a place whose meter was exchanged so often gets no further one. The rest is for the other places. */
const FIRST_RESERVED_KEY = CATALOG_KEYS - SWEEP_INTERVAL;
const MANY_EXCHANGES = 16;

/** Describes the physical meters and the layouts that samples name by number. Meters of one kind share a layout. */
export class Catalog {
  readonly #table: MirroredTable;
  readonly #markUsed: (used: Uint8Array) => void;

  constructor(table: MirroredTable, markUsed: (used: Uint8Array) => void) {
    this.#table = table;
    this.#markUsed = markUsed;
  }

  get end(): number {
    return this.#table.end;
  }

  physicalMeter(source: number): PhysicalMeter | undefined {
    const fields = this.#read<PhysicalMeterFields>(PHYSICAL_METER, source);
    if (!fields) return undefined;
    // Destructuring an array costs XS an iterator, and this is read for every sample of an export.
    const info = {
      source,
      meter: fields[0],
      identity: fields[1],
      id: fields[2],
      manufacturer: fields[3],
      medium: fields[4],
      name: fields[5],
      replaces: fields[6] || undefined,
      generation: fields[7],
      scale: fields[8] ?? "",
    };
    return fields[9] ? { ...info, discarded: true } : info;
  }

  /** With the discarded ones. */
  *physicalMeters(): Generator<PhysicalMeter, void> {
    for (let key = FIRST_KEY; key < this.#table.end; key++) {
      const info = this.physicalMeter(key);
      if (info) yield info;
    }
  }

  /** The physical meter and those that it was exchanged for, the oldest first. */
  withPredecessors(source: number): Uint16Array {
    const sources = new SourceList();
    let info = this.physicalMeter(source);
    for (; info && !info.discarded && !sources.has(info.source); info = this.physicalMeter(info.replaces ?? 0)) {
      sources.add(info.source);
    }
    return sources.finish().reverse();
  }

  addPhysicalMeter(info: PhysicalMeterInfo): number {
    const source = this.#freeKey();
    if (source >= FIRST_RESERVED_KEY && this.withPredecessors(info.replaces ?? 0).length > MANY_EXCHANGES)
      throw catalogFull();
    this.putPhysicalMeter({ ...info, source, generation: 0 });
    return source;
  }

  putPhysicalMeter(info: PhysicalMeter): void {
    const { meter, identity, id, manufacturer, medium, name, replaces = 0, generation, scale = "" } = info;
    const fields: PhysicalMeterFields = [meter, identity, id, manufacturer, medium, name, replaces, generation];
    if (scale || info.discarded) fields.push(scale);
    if (info.discarded) fields.push(1);
    this.#table.force(info.source, encode(PHYSICAL_METER, fields));
  }

  layout(layout: number): Series[] {
    return (this.#read<SeriesFields[]>(LAYOUT, layout) ?? []).map((fields) => ({
      key: fields[0],
      name: fields[1] || fields[0],
      quantity: fields[2],
      unit: fields[3],
      counter: fields[4] === 1,
      rollover: fields[5] ? parseRollover(fields[5]) : undefined,
      redefined: fields[6] && ["storage"],
    }));
  }

  /** Like `layout`, for an export, which needs only keys and units, and needs them often. */
  mapLayout(layout: number, format: (key: string, unit: string | null) => string): string[] {
    return (this.#read<SeriesFields[]>(LAYOUT, layout) ?? []).map((fields) => format(fields[0], fields[3]));
  }

  /** The number of the records' layout, which is added if it is new. `likely` is tried first. */
  layoutOf(records: readonly LoggedRecord[], likely: number | undefined): number {
    let bytes = encodeLayout(records);
    if (bytes.length > LAYOUT_BYTES) bytes = encodeLayout(records.map(shortened));
    if (likely && this.#holds(likely, bytes)) return likely;
    const checksum = crc16(bytes);
    for (let key = FIRST_KEY; key < this.#table.end; key++) {
      if (this.#table.checksum(key) === checksum && this.#holds(key, bytes)) return key;
    }
    const key = this.#freeKey();
    this.#table.force(key, bytes);
    return key;
  }

  #holds(key: number, bytes: Uint8Array): boolean {
    const stored = this.#table.get(key);
    return stored !== undefined && sameBytes(stored, bytes);
  }

  #read<Fields>(kind: number, key: number): Fields | undefined {
    const bytes = key >= FIRST_KEY ? this.#table.get(key) : undefined;
    if (bytes?.[0] !== kind) return undefined;
    // Cheaper than cutting the letter off.
    bytes[0] = SPACE;
    return JSON.parse(fromUtf8(bytes));
  }

  #freeKey(): number {
    if (this.#firstGap() % SWEEP_INTERVAL === 0) this.#sweep();
    const key = this.#firstGap();
    if (key < CATALOG_KEYS) return key;
    throw catalogFull();
  }

  #firstGap(): number {
    let key = FIRST_KEY;
    while (this.#table.has(key)) key++;
    return key;
  }

  /** Drops the layouts, and the removed or exchanged meters, of which no sample is left. */
  #sweep(): void {
    const used = new Uint8Array(this.#table.end);
    this.#markUsed(used);
    const exchanged = new Uint8Array(used.length);
    for (const { replaces } of this.physicalMeters()) if (replaces) exchanged[replaces] = 1;
    for (const { source, meter } of this.physicalMeters()) if (meter && !exchanged[source]) used[source] = 1;
    for (const source of this.physicalMeters()) {
      if (source.replaces && !used[source.replaces]) this.putPhysicalMeter({ ...source, replaces: undefined });
    }
    for (let key = FIRST_KEY; key < used.length; key++) if (!used[key]) this.#table.delete(key);
  }
}

/** Reads what `Decimal.toString` wrote, without the cost of a regular expression. */
function parseRollover(text: string): Decimal {
  const point = text.indexOf(".");
  return new Decimal(BigInt(text.replace(".", "")), point < 0 ? 0 : point + 1 - text.length);
}

function catalogFull(): Failure {
  return storeFull("the history of another meter", "There is room again when the oldest month-ends have been evicted.");
}

function encode(kind: number, fields: unknown[]): Uint8Array {
  return toUtf8(String.fromCharCode(kind) + JSON.stringify(fields));
}

function encodeLayout(all: readonly Series[]): Uint8Array {
  const rows = all.map(({ key, name, quantity, unit, counter, rollover, redefined }): SeriesFields => {
    const fields: SeriesFields = [key, name, quantity, unit, Number(counter), rollover?.toString() ?? ""];
    if (redefined?.includes("storage")) fields.push(1);
    return fields;
  });
  return encode(LAYOUT, rows);
}

function shortened(series: Series): Series {
  return { ...series, name: "", unit: series.unit?.slice(0, UNIT_LENGTH) ?? null };
}

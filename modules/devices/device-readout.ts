import type { Decimal } from "../base/decimal.js";
import { RecordCursor } from "../mbus/records/cursor.js";
import type { Header } from "../mbus/records/header.js";
import { Meaning } from "../mbus/records/meaning.js";
import { readValue } from "../mbus/records/values.js";
import type { Channels } from "./channels.js";

/** What the meter list adds to a meter's telegram. */
export interface MeterOptions {
  readonly channels?: Channels | undefined;
  /** The id under which it was first seen. It keeps a port or a sensor with its device when its id changes. */
  readonly firstId?: string | undefined;
}

/** A readout as a profile sees it. */
export class DeviceReadout {
  readonly header: Header;
  readonly plain: Uint8Array;
  readonly options: MeterOptions;
  #block: Uint8Array | undefined;

  constructor(header: Header, plain: Uint8Array, options: MeterOptions = {}) {
    this.header = header;
    this.plain = plain;
    this.options = options;
  }

  /** The manufacturer data; empty if there are none. */
  get block(): Uint8Array {
    this.#block ??= this.find(isBlock)?.data() ?? new Uint8Array(0);
    return this.#block;
  }

  /** A cursor that stands on the first record that fits. */
  find(fits: (cursor: RecordCursor) => boolean): RecordCursor | undefined {
    const cursor = new RecordCursor(this.plain);
    while (cursor.next()) if (fits(cursor)) return cursor;
    return undefined;
  }

  /** That record's number as it is sent, in the meter's own steps. */
  number(fits: (cursor: RecordCursor) => boolean): number | null {
    const cursor = this.find(fits);
    return (cursor && rawValue(cursor)?.toNumber()) ?? null;
  }

  hasStatusBit(bit: number): boolean {
    return ((this.header.status >> bit) & 1) === 1;
  }

  /** An id that ends in the number of a port or sensor from 1 to `last`, taken apart. */
  numberedId(last: number): { readonly stem: string; readonly part: number } | undefined {
    for (const id of [this.options.firstId, this.header.id]) {
      const part = id && /\d\d$/.test(id) ? Number(id.slice(-2)) : 0;
      if (part >= 1 && part <= last) return { stem: id!.slice(0, -2), part };
    }
    return undefined;
  }
}

export function rawValue(cursor: RecordCursor): Decimal | null {
  const value = readValue(cursor, new Meaning());
  return typeof value === "string" ? null : value;
}

function isBlock(cursor: RecordCursor): boolean {
  return cursor.coding === "block";
}

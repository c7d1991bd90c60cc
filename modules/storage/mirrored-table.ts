import { AREA } from "./areas.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { Table } from "./table.js";

/** Keeps the two indexes within 8 KB of heap. */
export const CATALOG_KEYS = 1024;

/** Two tables with the same contents in different sectors: all tiers depend on them, so no one sector may take them. */
export class MirroredTable {
  readonly #first: Table;
  readonly #second: Table;

  constructor(pool: SectorAllocator) {
    this.#first = new Table(pool, { area: AREA.catalog, slots: CATALOG_KEYS, share: 1 });
    this.#second = new Table(pool, { area: AREA.catalogCopy, slots: CATALOG_KEYS, share: 1 });
    for (let slot = 0; slot < this.end; slot++) {
      if (this.#first.checksum(slot) !== this.#second.checksum(slot)) this.#mend(slot);
    }
  }

  /** No slot from here on is in use. */
  get end(): number {
    return Math.max(this.#first.end, this.#second.end);
  }

  has(slot: number): boolean {
    return this.#first.has(slot) || this.#second.has(slot);
  }

  checksum(slot: number): number | undefined {
    return this.#first.checksum(slot);
  }

  get(slot: number): Uint8Array | undefined {
    return this.#first.get(slot) ?? this.#mend(slot);
  }

  put(slot: number, bytes: Uint8Array): void {
    this.#first.force(slot, bytes);
    this.#second.force(slot, bytes);
  }

  delete(slot: number): void {
    this.#first.delete(slot);
    this.#second.delete(slot);
  }

  /** The first table is written first, so it is the newer one after a power cut. */
  #mend(slot: number): Uint8Array | undefined {
    const first = this.#first.get(slot);
    const bytes = first ?? this.#second.get(slot);
    if (bytes) (first ? this.#second : this.#first).force(slot, bytes);
    return bytes;
  }
}

import type { DamageReport } from "./damage-report.js";
import type { SectorAllocator } from "./sector-allocator.js";
import { Table, type TableOptions, type Transaction } from "./table.js";

export interface MirrorOptions extends TableOptions {
  readonly copyArea: number;
  /** A key that changes often and can be lost without harm. */
  readonly unmirrored?: number;
}

type RepairReport = Pick<DamageReport, "addRepair">;

/**
 * A table and a copy of it in other sectors, so that no one damaged sector loses a value. The primary is written first
 * and deleted from last. So it is never the older after a power cut, and a value that only the copy has was damaged.
 */
export class MirroredTable {
  readonly #primary: Table;
  readonly #copy: Table;
  readonly #unmirrored: number | undefined;
  readonly #report: RepairReport;

  constructor(allocator: SectorAllocator, options: MirrorOptions, report: RepairReport) {
    this.#primary = new Table(allocator, options);
    this.#copy = new Table(allocator, { ...options, area: options.copyArea });
    this.#unmirrored = options.unmirrored;
    this.#report = report;
    this.#synchronize();
  }

  get limit(): number {
    return this.#primary.limit;
  }

  /** No key from here on is in use. */
  get end(): number {
    return Math.max(this.#primary.end, this.#copy.end);
  }

  has(key: number): boolean {
    return this.#primary.has(key) || this.#copy.has(key);
  }

  checksum(key: number): number | undefined {
    return this.#primary.checksum(key);
  }

  get(key: number): Uint8Array | undefined {
    return this.#primary.get(key) ?? this.#repair(key);
  }

  put(key: number, bytes: Uint8Array): void {
    this.#primary.put(key, bytes);
    this.#mirror(key, bytes);
  }

  /** Puts a value even beyond the table's share, at the history's cost. */
  force(key: number, bytes: Uint8Array): void {
    this.#primary.force(key, bytes);
    this.#mirror(key, bytes);
  }

  delete(key: number): void {
    this.#copy.delete(key);
    this.#primary.delete(key);
  }

  /** A staged value takes the room of its key's copy until the transaction ends. */
  begin(): Transaction {
    const transaction = this.#primary.begin();
    const stage = (key: number, change: () => void): void => {
      change();
      if (this.#primary.isStaged(key)) this.#copy.delete(key);
    };
    let isOpen = true;
    const end = (finish: () => void): void => {
      finish();
      if (isOpen) this.#synchronize();
      isOpen = false;
    };
    return {
      put: (key, bytes) => stage(key, () => transaction.put(key, bytes)),
      force: (key, bytes) => stage(key, () => transaction.force(key, bytes)),
      delete: (key) => stage(key, () => transaction.delete(key)),
      commit: () => end(transaction.commit),
      abort: () => end(transaction.abort),
    };
  }

  /** Reads both copies of every value, and replaces one that is damaged. Afterwards `has` agrees with `get`. */
  verify(): void {
    for (let key = 0; key < this.end; key++) {
      const bytes = this.get(key);
      if (bytes && !this.#copy.get(key)) this.#mirror(key, bytes);
    }
  }

  #mirror(key: number, bytes: Uint8Array): void {
    if (key !== this.#unmirrored && !this.#primary.isStaged(key)) this.#copy.force(key, bytes);
  }

  #repair(key: number): Uint8Array | undefined {
    const bytes = this.#copy.get(key);
    if (!bytes) return undefined;
    this.#primary.force(key, bytes);
    this.#report.addRepair();
    return bytes;
  }

  #synchronize(): void {
    for (let key = 0; key < this.end; key++) {
      if (this.#primary.checksum(key) === this.#copy.checksum(key)) continue;
      const bytes = this.#primary.get(key);
      if (bytes) this.#mirror(key, bytes);
      else this.#repair(key);
    }
  }
}

import { frozen } from "../base/frozen.js";
import type { Clock } from "../platform/clock.js";
import type { Flash } from "../platform/flash.js";
import { AREA, TABLE_SHARE } from "./areas.js";
import { DamageReport } from "./damage-report.js";
import { EventLog } from "./events.js";
import { KEY } from "./keys.js";
import { MirroredTable } from "./mirrored-table.js";
import { Readouts } from "./readouts.js";
import { SectorAllocator } from "./sector-allocator.js";
import { FORMAT_VERSION } from "./sector-header.js";
import { adoptStagedHistory } from "./staged-history.js";

export type { Transaction } from "./table.js";

/** Small durable values by the keys of keys.ts, each of up to 3.5 KB. */
export type Documents = Pick<MirroredTable, "limit" | "get" | "has" | "put" | "force" | "delete" | "begin">;

export interface StoreStatus {
  readonly format: number;
  /** In bytes. Once `free` has run out, the oldest history is evicted. */
  readonly size: number;
  readonly free: number;
  /** Of the sector that was erased most often. Flash is commonly rated for 100,000. */
  readonly erases: number;
  /** Found since the start. */
  readonly damagedSectors: number;
  /** Settings, meters and entries of the catalog that were restored from their second copy since the start. */
  readonly repairedEntries: number;
}

/** Keeps the two indexes of the catalog within 6 KB of heap. */
export const CATALOG_KEYS = 1024;

const DOCUMENTS = frozen({
  area: AREA.documents,
  copyArea: AREA.documentsCopy,
  keyCount: 320,
  share: TABLE_SHARE.documents,
  // Settings are few and short. A long meter list must not keep them from being saved.
  exemptFrom: KEY.zoneSettings,
  sparseShare: 0.55,
  unmirrored: KEY.mqttBacklogCursor,
});
const CATALOG = frozen({ area: AREA.catalog, copyArea: AREA.catalogCopy, keyCount: CATALOG_KEYS, share: 1 });

/** All persistent data, in one flash partition. docs/storage.md describes the format. */
export class Store {
  readonly allocator: SectorAllocator;
  readonly documents: Documents;
  readonly readouts: Readouts;
  readonly events: EventLog;
  #catalog: MirroredTable | undefined;
  readonly #damage: DamageReport;

  /** Flash that holds no store is an empty one. Throws the Failure `store-newer-format` before it changes anything. */
  constructor(flash: Flash, clock: Clock) {
    this.#damage = new DamageReport(clock, this);
    this.allocator = new SectorAllocator(flash, (area) => this.#damage.addDamage(area));
    const documents = new MirroredTable(this.allocator, DOCUMENTS, this.#damage);
    documents.verify();
    adoptStagedHistory(this.allocator, documents);
    this.documents = documents;
    this.readouts = new Readouts(this.allocator, clock);
    this.events = new EventLog(this.allocator, clock);
  }

  /** Opened by the history, which defines its entries. */
  get catalog(): MirroredTable {
    this.#catalog ??= new MirroredTable(this.allocator, CATALOG, this.#damage);
    return this.#catalog;
  }

  status(): StoreStatus {
    const { sectorCount, sectorSize } = this.allocator.flash;
    return {
      format: FORMAT_VERSION,
      size: sectorCount * sectorSize,
      free: this.allocator.count(AREA.free) * sectorSize,
      erases: this.allocator.maxErases,
      damagedSectors: this.allocator.damaged,
      repairedEntries: this.#damage.repaired,
    };
  }

  /** Writes the readouts that wait in RAM. Call it before a planned restart. */
  flush(): void {
    this.readouts.flush();
  }
}

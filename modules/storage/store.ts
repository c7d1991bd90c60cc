import type { Clock } from "../platform/clock.js";
import type { Flash } from "../platform/flash.js";
import { AREA, TABLE_SHARE } from "./areas.js";
import { EventLog } from "./events.js";
import { Readouts } from "./readouts.js";
import { SectorAllocator } from "./sector-allocator.js";
import { FORMAT_VERSION } from "./sector-header.js";
import { Table } from "./table.js";

export type { Transaction } from "./table.js";

/** Small durable values by slot number, each of up to 3.5 KB. */
export type Documents = Pick<Table, "get" | "has" | "put" | "force" | "delete" | "begin">;

export interface StoreStatus {
  readonly format: number;
  /** In bytes. Once `free` has run out, the oldest history makes way. */
  readonly size: number;
  readonly free: number;
  /** Of the sector that was erased most often. Flash is commonly rated for 100,000. */
  readonly erases: number;
  readonly damagedSectors: number;
}

const DOCUMENT_SLOTS = 320;
/** Settings are few and short. A long meter list must not keep them from being saved. */
const FIRST_SETTINGS_SLOT = 256;

/** All that outlasts a restart, in one flash partition. docs/storage.md describes the format. */
export class Store {
  readonly allocator: SectorAllocator;
  readonly documents: Documents;
  readonly readouts: Readouts;
  readonly events: EventLog;

  /** Flash that holds no store is an empty one. Throws the Failure `store-newer-format` before it changes anything. */
  constructor(flash: Flash, clock: Clock) {
    this.allocator = new SectorAllocator(flash);
    this.documents = new Table(this.allocator, {
      area: AREA.documents,
      slots: DOCUMENT_SLOTS,
      share: TABLE_SHARE.documents,
      exemptFrom: FIRST_SETTINGS_SLOT,
    });
    // Reading drops what is damaged, so that `has` agrees with `get`.
    for (let slot = 0; slot < DOCUMENT_SLOTS; slot++) this.documents.get(slot);
    this.readouts = new Readouts(this.allocator, clock);
    this.events = new EventLog(this.allocator, clock);
  }

  status(): StoreStatus {
    const { sectorCount, sectorSize } = this.allocator.flash;
    return {
      format: FORMAT_VERSION,
      size: sectorCount * sectorSize,
      free: this.allocator.count(AREA.free) * sectorSize,
      erases: this.allocator.maxErases,
      damagedSectors: this.allocator.damaged,
    };
  }

  /** Writes the readouts that wait in RAM. Call it before a planned restart. */
  flush(): void {
    this.readouts.flush();
  }
}

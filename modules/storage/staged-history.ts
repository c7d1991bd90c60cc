import { sameBytes } from "../base/bytes.js";
import { frozen } from "../base/frozen.js";
import { AREA } from "./areas.js";
import { commitRecord, flashBroken } from "./commit.js";
import { KEY } from "./keys.js";
import { type SectorAllocator, STAGED } from "./sector-allocator.js";
import { SECTOR_HEADER_SIZE } from "./sector-header.js";
import type { Documents, Transaction } from "./store.js";
import { encodeEntry } from "./table-log.js";

/** The latest readouts go too, since their meters may not be those of the new list. */
const HISTORY_AREAS = frozen([AREA.readouts, AREA.catalog, AREA.catalogCopy, AREA.readings, AREA.daily, AREA.monthly]);
const VERIFIED_AT_ONCE = 256;

/**
 * Writes a whole other history into free sectors, whose headers lack their magic. A document that lists them makes it
 * the valid one, and `adoptStagedHistory` swaps it in when the store is opened next.
 */
export class StagedHistory {
  readonly #allocator: SectorAllocator;
  /** A bit for each sector. */
  readonly #sectors: Uint8Array;
  #catalogAddress = 0;
  #catalogRoom = 0;

  constructor(allocator: SectorAllocator) {
    this.#allocator = allocator;
    this.#sectors = new Uint8Array(Math.ceil(allocator.flash.sectorCount / 8));
  }

  /** The sector keeps its sequence, and so its samples keep their positions. `contents` follow the header. */
  addSector(area: number, sequence: number, contents: Uint8Array): void {
    const { flash } = this.#allocator;
    const address = this.#stage(area, sequence);
    flash.write(address, contents);
    for (let start = 0; start < contents.length; start += VERIFIED_AT_ONCE) {
      const written = contents.subarray(start, start + VERIFIED_AT_ONCE);
      const found = new Uint8Array(written.length);
      flash.read(address + start, found);
      if (!sameBytes(written, found)) throw flashBroken();
    }
  }

  addCatalogEntry(key: number, contents: Uint8Array): void {
    const { flash } = this.#allocator;
    const entry = encodeEntry(key, contents, false);
    if (entry.length > this.#catalogRoom) {
      // Each key comes once, so the order of these sectors does not matter.
      this.#catalogAddress = this.#stage(AREA.catalog, 1);
      this.#catalogRoom = flash.sectorSize - SECTOR_HEADER_SIZE;
    }
    if (!commitRecord(flash, this.#catalogAddress, entry)) throw flashBroken();
    this.#catalogAddress += entry.length;
    this.#catalogRoom -= entry.length;
  }

  commitWith(transaction: Transaction): void {
    transaction.force(KEY.stagedHistory, this.#sectors);
  }

  /** Only while it is not committed. */
  discard(): void {
    for (const sector of this.#allocator.sectorsOf(STAGED)) this.#allocator.release(sector);
  }

  /** Returns the address behind the header. */
  #stage(area: number, sequence: number): number {
    const sector = this.#allocator.stage(area, sequence);
    this.#sectors[sector >> 3]! |= 1 << (sector & 7);
    return sector * this.#allocator.flash.sectorSize + SECTOR_HEADER_SIZE;
  }
}

/** Swaps in a history that was committed, and frees one that was not. After a power cut this is done again. */
export function adoptStagedHistory(allocator: SectorAllocator, documents: Documents): void {
  const committed = documents.get(KEY.stagedHistory);
  const isNew = (sector: number): boolean => Boolean((committed?.[sector >> 3] ?? 0) & (1 << (sector & 7)));
  for (const area of committed ? HISTORY_AREAS : []) {
    for (const sector of allocator.sectorsOf(area)) if (!isNew(sector)) allocator.release(sector);
  }
  for (const sector of allocator.sectorsOf(STAGED)) {
    if (isNew(sector)) allocator.adopt(sector);
    else allocator.release(sector);
  }
  if (!committed) return;
  // It is a position in the history that has gone.
  documents.delete(KEY.mqttBacklogCursor);
  documents.delete(KEY.stagedHistory);
}

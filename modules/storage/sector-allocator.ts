import { Failure } from "../base/failure.js";
import type { Flash } from "../platform/flash.js";
import { AREA, areaToShrink, isTier, LAST_AREA, MIN_SECTORS } from "./areas.js";
import { flashBroken, WRITE_ATTEMPTS } from "./commit.js";
import { FORMAT_VERSION, readSectorHeader, retireSector, writeMagic, writeSectorHeader } from "./sector-header.js";

export const NO_SECTOR = -1;

/** In place of an area: the sector would not take a header. It gets another try after the next start. */
const WORN_OUT = LAST_AREA + 2;
/** In place of an area: the sector belongs to a history that is being loaded. */
export const STAGED = LAST_AREA + 1;
/** Loading a history leaves so many sectors free, so that logging meanwhile evicts nothing. */
const STAGING_RESERVE = 3;
/** A tier evicts until so many sectors are free, so that it has a choice. A table uses the one that is left. */
export const SPARE_SECTORS = 2;
/** With more free sectors than this, taking them in turn spreads the wear well enough. */
const FEW_FREE = 4;

/** Hands out the flash's sectors to the areas as they need them, and knows their order. */
export class SectorAllocator {
  readonly flash: Flash;
  /** Per sector of a table, the bytes of its records that are still needed. */
  readonly liveBytes: Uint16Array;
  readonly #areas: Uint8Array;
  readonly #sequences: Uint32Array;
  readonly #counts = new Uint32Array(WORN_OUT + 1);
  #newest = NO_SECTOR;
  #sequence = 0;
  #maxErases = 0;
  /** A bit for each sector whose contents were found damaged. */
  readonly #damaged: Uint8Array;
  #damagedCount = 0;
  readonly #onDamage: (area: number) => void;
  /** By tier, what `sectorsOf` last returned, while that holds. */
  readonly #sorted: (Uint16Array | undefined)[] = [];
  #failuresInARow = 0;

  /** Reads the sectors' headers and writes nothing. `onDamage` gets `AREA.free` for a sector whose area is unknown. */
  constructor(flash: Flash, onDamage: (area: number) => void) {
    if (flash.sectorCount < MIN_SECTORS) throw tooSmall(flash.sectorCount);
    this.flash = flash;
    this.#onDamage = onDamage;
    this.#damaged = new Uint8Array(Math.ceil(flash.sectorCount / 8));
    this.liveBytes = new Uint16Array(flash.sectorCount);
    this.#areas = new Uint8Array(flash.sectorCount);
    this.#sequences = new Uint32Array(flash.sectorCount);
    this.#counts[AREA.free] = flash.sectorCount;
    this.#readHeaders();
  }

  /** Of the sector that was taken into use last. */
  get sequence(): number {
    return this.#sequence;
  }

  get maxErases(): number {
    return this.#maxErases;
  }

  /** Sectors found unreadable or unwritable since the start. */
  get damaged(): number {
    return this.#damagedCount + this.count(WORN_OUT);
  }

  /** For a reader that has found a check failing. Each sector is counted and passed on once. */
  reportDamage(sector: number): void {
    const bit = 1 << (sector & 7);
    if (this.#damaged[sector >> 3]! & bit) return;
    this.#damaged[sector >> 3]! |= bit;
    this.#damagedCount++;
    this.#onDamage(this.#areas[sector]!);
  }

  count(area: number): number {
    return this.#counts[area]!;
  }

  /** 0 for a free sector. A reader that was suspended learns from this whether its sector is still the same. */
  sequenceOf(sector: number): number {
    return this.#sequences[sector] ?? 0;
  }

  /** The area's sectors, the oldest first. The array is shared and never changes, so a reader may keep it. */
  sectorsOf(area: number): Readonly<Uint16Array> {
    // A table asks only when it is opened.
    if (!isTier(area)) return this.#sort(area);
    const tier = area - AREA.readings;
    this.#sorted[tier] ??= this.#sort(area);
    return this.#sorted[tier];
  }

  /** The area's oldest sector with a sequence above the given one. */
  after(area: number, sequence: number): number {
    const sectors = this.sectorsOf(area);
    return sectors[this.#countBelow(sectors, sequence + 1)] ?? NO_SECTOR;
  }

  /** The area's newest sector with a sequence below the given one. */
  before(area: number, sequence: number): number {
    const sectors = this.sectorsOf(area);
    const count = this.#countBelow(sectors, sequence);
    return count ? sectors[count - 1]! : NO_SECTOR;
  }

  /** The area's sector with the lowest finite cost. */
  cheapest(area: number, cost: (sector: number) => number): number {
    let best = NO_SECTOR;
    let lowest = Infinity;
    for (let sector = this.#areas.indexOf(area); sector >= 0; sector = this.#areas.indexOf(area, sector + 1)) {
      const candidate = cost(sector);
      if (candidate >= lowest) continue;
      best = sector;
      lowest = candidate;
    }
    return best;
  }

  /** An erased sector with a header. The oldest history is evicted for it if need be. */
  allocate(area: number): number {
    for (;;) {
      const sector = this.#nextFree(isTier(area));
      // A flash that takes nothing at all must not have the whole history erased in the search for a good sector.
      const suspectsFlash = this.#failuresInARow >= WRITE_ATTEMPTS;
      // The failure is counted beforehand and reset on success, since the flash may also fail by throwing.
      this.#failuresInARow++;
      if (!suspectsFlash) this.#assign(sector, WORN_OUT, 0);
      if (this.#format(sector, area)) {
        this.#failuresInARow = 0;
        return sector;
      }
      if (suspectsFlash) throw flashBroken();
    }
  }

  /** A sector whose header lacks its magic until `adopt`. Nothing is evicted for it. */
  stage(area: number, sequence: number): number {
    if (this.count(AREA.free) <= STAGING_RESERVE) {
      throw storeFull("this archive beside the present history", "Use a new logger, or one with more flash.");
    }
    const sector = this.#nextFree(true);
    this.#assign(sector, WORN_OUT, 0);
    if (!this.#writeHeader(sector, area, sequence)) throw flashBroken();
    this.#assign(sector, STAGED, 0);
    return sector;
  }

  adopt(sector: number): void {
    const { area, sequence } = readSectorHeader(this.flash, sector);
    if (!writeMagic(this.flash, sector)) this.reportDamage(sector);
    this.#assign(sector, area, sequence);
    this.#sequence = Math.max(this.#sequence, sequence);
  }

  release(sector: number): void {
    this.#assign(sector, AREA.free, 0);
    retireSector(this.flash, sector);
  }

  #sort(area: number): Uint16Array {
    const sectors = new Uint16Array(this.count(area));
    for (let index = 0, sector = -1; index < sectors.length; index++) {
      sector = this.#areas.indexOf(area, sector + 1);
      sectors[index] = sector;
    }
    return sectors.sort((one, other) => this.#sequences[one]! - this.#sequences[other]!);
  }

  /** A binary search. */
  #countBelow(sectors: Readonly<Uint16Array>, sequence: number): number {
    let low = 0;
    for (let high = sectors.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#sequences[sectors[middle]!]! < sequence) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** False if the sector did not take its header. */
  #format(sector: number, area: number): boolean {
    if (!this.#writeHeader(sector, area, ++this.#sequence) || !writeMagic(this.flash, sector)) return false;
    this.#assign(sector, area, this.#sequence);
    return true;
  }

  #writeHeader(sector: number, area: number, sequence: number): boolean {
    this.#newest = sector;
    const old = readSectorHeader(this.flash, sector);
    // An erase count that was lost to a power cut or to damage is assumed to be the highest.
    const erases = old.intact ? old.erases + 1 : Math.max(1, this.#maxErases);
    this.flash.erase(sector);
    if (!writeSectorHeader(this.flash, sector, area, sequence, erases)) return false;
    this.#damaged[sector >> 3]! &= ~(1 << (sector & 7));
    this.#maxErases = Math.max(this.#maxErases, erases);
    return true;
  }

  /** A tier keeps a sector for days and a table for minutes, so the most worn goes to a tier, and the least to a table. */
  #nextFree(forTier: boolean): number {
    while (this.count(AREA.free) < (forTier ? SPARE_SECTORS : 1)) {
      const area = areaToShrink(this.#counts, this.flash.sectorCount);
      if (area === undefined) break;
      this.release(this.after(area, 0));
    }
    if (!this.count(AREA.free)) {
      throw storeFull("anything more", "Remove meters, or replace a board whose flash is worn.");
    }
    if (this.count(AREA.free) <= FEW_FREE) {
      return this.cheapest(AREA.free, (sector) => {
        const { intact, erases } = readSectorHeader(this.flash, sector);
        return intact ? (forTier ? -erases : erases) : 0;
      });
    }
    const ahead = this.#areas.indexOf(AREA.free, this.#newest + 1);
    return ahead >= 0 ? ahead : this.#areas.indexOf(AREA.free);
  }

  #assign(sector: number, area: number, sequence: number): void {
    if (isTier(area) || isTier(this.#areas[sector]!)) this.#sorted.length = 0;
    this.#counts[this.#areas[sector]!]!--;
    this.#counts[area]!++;
    this.#areas[sector] = area;
    this.#sequences[sector] = sequence;
    this.liveBytes[sector] = 0;
  }

  #readHeaders(): void {
    let uncheckedVersion = 0;
    for (let sector = 0; sector < this.flash.sectorCount; sector++) {
      const { inUse, lacksMagic, intact, version, area, sequence, erases } = readSectorHeader(this.flash, sector);
      if (inUse && intact && version > FORMAT_VERSION) throw newerFormat(version);
      if (inUse && !intact) {
        this.reportDamage(sector);
        uncheckedVersion = Math.max(uncheckedVersion, version);
      }
      if (lacksMagic && intact) this.#assign(sector, STAGED, 0);
      if (!inUse || !intact || area > LAST_AREA) continue;
      this.#assign(sector, area, sequence);
      this.#maxErases = Math.max(this.#maxErases, erases);
      if (sequence < this.#sequence) continue;
      this.#sequence = sequence;
      this.#newest = sector;
    }
    // A higher version with a failing check is damage if there are valid sectors too. Otherwise it may be a newer format.
    if (!this.#sequence && uncheckedVersion > FORMAT_VERSION) throw newerFormat(uncheckedVersion);
  }
}

export function storeFull(what: string, advice: string): Failure {
  return new Failure("store-full", `The store has no room for ${what}. ${advice}`);
}

function newerFormat(version: number): Failure {
  return new Failure(
    "store-newer-format",
    `The store has format ${version}, and this firmware reads up to format ${FORMAT_VERSION}. ` +
      "Nothing was changed. Install the newer firmware again.",
    { version, supported: FORMAT_VERSION },
  );
}

function tooSmall(sectors: number): Failure {
  return new Failure(
    "store-too-small",
    `The store has ${sectors} sectors and needs at least ${MIN_SECTORS}. Give it a larger partition or image.`,
    { sectors, needed: MIN_SECTORS },
  );
}

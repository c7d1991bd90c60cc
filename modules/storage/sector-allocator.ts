import { Failure } from "../base/failure.js";
import type { Flash } from "../platform/flash.js";
import { AREA, areaToShrink, MIN_SECTORS } from "./areas.js";
import { flashBroken, WRITE_ATTEMPTS } from "./commit.js";
import { FORMAT_VERSION, readSectorHeader, retireSector, writeSectorHeader } from "./sector-header.js";

export const NO_SECTOR = -1;

/** In place of an area: the sector would not take a header. It gets another try after the next start. */
const WORN_OUT = AREA.monthly + 1;
/** With a second free sector, an area does not get back the one it just gave up, and so wear spreads over all areas. */
export const SPARE_SECTORS = 2;

/** Hands out the flash's sectors to the areas as they need them, and knows their order. */
export class SectorAllocator {
  readonly flash: Flash;
  /** Per sector of a table, the bytes of its records that are still needed. */
  readonly liveBytes: Uint16Array;
  readonly #areas: Uint8Array;
  readonly #sequences: Uint32Array;
  readonly #held = new Uint32Array(WORN_OUT + 1);
  #newest = NO_SECTOR;
  #sequence = 0;
  #mostErases = 0;
  #unreadable = 0;
  #failuresInARow = 0;

  /** Reads the sectors' headers and writes nothing. */
  constructor(flash: Flash) {
    if (flash.sectorCount < MIN_SECTORS) throw tooSmall(flash.sectorCount);
    this.flash = flash;
    this.liveBytes = new Uint16Array(flash.sectorCount);
    this.#areas = new Uint8Array(flash.sectorCount);
    this.#sequences = new Uint32Array(flash.sectorCount);
    this.#held[AREA.free] = flash.sectorCount;
    this.#survey();
  }

  /** Of the sector that was taken into use last. */
  get sequence(): number {
    return this.#sequence;
  }

  get maxErases(): number {
    return this.#mostErases;
  }

  /** Sectors found unreadable or unwritable since the start. */
  get damaged(): number {
    return this.#unreadable + this.count(WORN_OUT);
  }

  count(area: number): number {
    return this.#held[area]!;
  }

  /** 0 for a free sector. A reader that was suspended learns from this whether its sector is still the same. */
  sequenceOf(sector: number): number {
    return this.#sequences[sector] ?? 0;
  }

  /** The area's sectors, the oldest first. */
  sectorsOf(area: number): Uint16Array {
    const sectors = new Uint16Array(this.count(area));
    for (let index = 0, sector = -1; index < sectors.length; index++) {
      sector = this.#areas.indexOf(area, sector + 1);
      sectors[index] = sector;
    }
    return sectors.sort((one, other) => this.#sequences[one]! - this.#sequences[other]!);
  }

  /** The area's oldest sector with a sequence above the given one. */
  after(area: number, sequence: number): number {
    return this.cheapest(area, (sector) => (this.#sequences[sector]! > sequence ? this.#sequences[sector]! : Infinity));
  }

  /** The area's newest sector with a sequence below the given one. */
  before(area: number, sequence: number): number {
    // Mostly the sector that was taken just before belongs to the same area.
    const adjacent = this.#sequences.indexOf(sequence - 1);
    if (this.#areas[adjacent] === area) return adjacent;
    return this.cheapest(area, (sector) =>
      this.#sequences[sector]! < sequence ? -this.#sequences[sector]! : Infinity,
    );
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

  /** An erased sector with a header. The oldest history makes way for it if need be. */
  allocate(area: number): number {
    for (;;) {
      const sector = this.#nextFree();
      // A flash that takes nothing at all must not have the whole history erased in the search for a good sector.
      const suspectsFlash = this.#failuresInARow >= WRITE_ATTEMPTS;
      // The failure is booked beforehand and taken back on success, since the flash may also fail by throwing.
      this.#failuresInARow++;
      if (!suspectsFlash) this.#assign(sector, WORN_OUT, 0);
      if (this.#format(sector, area)) {
        this.#failuresInARow = 0;
        return sector;
      }
      if (suspectsFlash) throw flashBroken();
    }
  }

  release(sector: number): void {
    this.#assign(sector, AREA.free, 0);
    retireSector(this.flash, sector);
  }

  /** False if the sector did not take its header. */
  #format(sector: number, area: number): boolean {
    this.#newest = sector;
    const old = readSectorHeader(this.flash, sector);
    // A count that a power cut or damage took is assumed to be the worst.
    const erases = old.intact ? old.erases + 1 : Math.max(1, this.#mostErases);
    this.flash.erase(sector);
    if (!writeSectorHeader(this.flash, sector, area, ++this.#sequence, erases)) return false;
    this.#assign(sector, area, this.#sequence);
    this.#mostErases = Math.max(this.#mostErases, erases);
    return true;
  }

  #nextFree(): number {
    while (this.count(AREA.free) < SPARE_SECTORS) {
      const area = areaToShrink(this.#held, this.flash.sectorCount);
      if (area === undefined) break;
      this.release(this.after(area, 0));
    }
    if (!this.count(AREA.free)) {
      throw storeFull("anything more", "Remove meters, or replace a board whose flash is worn.");
    }
    const ahead = this.#areas.indexOf(AREA.free, this.#newest + 1);
    return ahead >= 0 ? ahead : this.#areas.indexOf(AREA.free);
  }

  #assign(sector: number, area: number, sequence: number): void {
    this.#held[this.#areas[sector]!]!--;
    this.#held[area]!++;
    this.#areas[sector] = area;
    this.#sequences[sector] = sequence;
    this.liveBytes[sector] = 0;
  }

  #survey(): void {
    let uncheckedVersion = 0;
    for (let sector = 0; sector < this.flash.sectorCount; sector++) {
      const { inUse, intact, version, area, sequence, erases } = readSectorHeader(this.flash, sector);
      if (inUse && intact && version > FORMAT_VERSION) throw newerFormat(version);
      if (inUse && !intact) {
        this.#unreadable++;
        uncheckedVersion = Math.max(uncheckedVersion, version);
      }
      if (!inUse || !intact || area > AREA.monthly) continue;
      this.#assign(sector, area, sequence);
      this.#mostErases = Math.max(this.#mostErases, erases);
      if (sequence < this.#sequence) continue;
      this.#sequence = sequence;
      this.#newest = sector;
    }
    // Beside sectors of this version, a higher number that fails its check is damage. Alone, it is not worth the risk.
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

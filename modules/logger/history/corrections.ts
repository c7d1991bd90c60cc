import { isManufacturerSpecific, standardUnit } from "../../devices/conventions/standard-unit.js";
import type { DataRecord } from "../../mbus/records/record.js";
import { type Documents, readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import type { Catalog, Series } from "./catalog.js";

/** So many fit one document. */
const MAX_SOURCES = 300;
/** As many as a meter can log. */
const MAX_PAIRS = 16;

/**
 * Gives history that was logged before a maker's convention was known its right name and unit. A layout cannot simply
 * be rewritten, since meters of other makers may share it. So a source has a further layout, of pairs: a series as it
 * was logged, and as it is meant. The samples stay as they are.
 */
export class Corrections {
  readonly #documents: Documents;
  readonly #catalog: Catalog;
  #sources: Uint16Array;
  /** The layout of pairs for each of the sources. */
  #layouts: Uint16Array;

  constructor(documents: Documents, catalog: Catalog) {
    const stored = readDocument<[number[], number[]]>(documents, KEY.historyCorrections) ?? [[], []];
    this.#documents = documents;
    this.#catalog = catalog;
    this.#sources = new Uint16Array(stored[0]);
    this.#layouts = new Uint16Array(stored[1]);
  }

  /** One number for a sample's layout and its source's corrections. */
  layoutId(source: number, layout: number): number {
    const index = this.#sources.indexOf(source);
    return index < 0 ? layout : layout + CATALOG_KEYS * this.#layouts[index]!;
  }

  layout(id: number): Series[] {
    const logged = this.#catalog.layout(id % CATALOG_KEYS);
    if (id < CATALOG_KEYS) return logged;
    const pairs = this.#catalog.layout(Math.floor(id / CATALOG_KEYS));
    return logged.map((series) => {
      const index = pairs.findIndex((old, at) => at % 2 === 0 && isSame(old, series));
      return index < 0 ? series : pairs[index + 1]!;
    });
  }

  /** Notes which series of a layout mean something else in the records that `pick` finds for their keys. */
  compare(source: number, layout: number, pick: (keys: string[]) => DataRecord[]): void {
    const logged = this.layout(this.layoutId(source, layout));
    const found: Series[] = [];
    for (const record of pick(logged.map(({ key }) => key))) {
      const old = logged.find(({ key }) => key === record.key)!;
      if (!isSame(old, record) && hasSameScale(old, record)) found.push(old, record);
    }
    const index = this.#sources.indexOf(source);
    if (!found.length || (index < 0 && this.#sources.length >= MAX_SOURCES)) return;
    const known = index < 0 ? [] : this.#catalog.layout(this.#layouts[index]!);
    const pairs = [...known, ...found].slice(0, 2 * MAX_PAIRS).map((series) => ({ ...series, value: null }));
    this.#replace(source, this.#catalog.layoutOf(pairs, undefined));
  }

  /** For a source's number that is given to another meter. */
  forget(source: number): void {
    if (this.#sources.includes(source)) this.#replace(source, undefined);
  }

  markUsed(used: Uint8Array): void {
    for (const layout of this.#layouts) used[layout] = 1;
  }

  #replace(source: number, layout: number | undefined): void {
    const isOther = (_: number, index: number): boolean => this.#sources[index] !== source;
    const sources = [...this.#sources.filter(isOther), ...(layout ? [source] : [])];
    const layouts = [...this.#layouts.filter(isOther), ...(layout ? [layout] : [])];
    writeDocument(this.#documents, KEY.historyCorrections, [sources, layouts]);
    this.#sources = new Uint16Array(sources);
    this.#layouts = new Uint16Array(layouts);
  }
}

function isSame(one: Series, other: Series): boolean {
  return one.key === other.key && one.name === other.name && one.unit === other.unit;
}

/** A convention scales only a manufacturer's own records. What the user has overridden may have any factor. */
function hasSameScale(old: Series, record: DataRecord): boolean {
  return !record.original && !isManufacturerSpecific(record.key) && old.unit === standardUnit(record);
}

import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import { loggedRecords } from "../../logger/polling/recorder.js";
import { familyHead, labels, sample } from "./exposition.js";
import { FAMILIES, type Sample, sampleOf } from "./families.js";
import { Spool } from "./spool.js";

/** A value for each of 250 meters, and some more: 3,900 bytes. */
const SPOOL_CAPACITY = 300;

/**
 * The logged values of the meters that answer. The format wants each family in one piece, and decoding is slow. So a
 * walk over the meters serves one family, and spools as many of the following ones as there is room for.
 */
export class Readings {
  readonly #logger: Logger;
  /** The heap has room for one spool. A scrape that overlaps another takes more walks instead. */
  #spooling = false;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  *lines(gateway: string): Generator<string, void> {
    const spools = !this.#spooling;
    this.#spooling = true;
    try {
      const spool = new Spool(spools ? SPOOL_CAPACITY : 0);
      for (let family = 0; family < FAMILIES.length; family = spool.limit) {
        spool.clear();
        yield* this.#walk(family, spool, gateway);
        while (++family < spool.limit) yield* this.#unspool(family, spool, gateway);
      }
    } finally {
      if (spools) this.#spooling = false;
    }
  }

  *#walk(family: number, spool: Spool, gateway: string): Generator<string, void> {
    let head = headOf(family);
    for (const number of this.#logger.meters.numbers()) {
      const lines = this.#visit(this.#logger.meters.require(number), family, spool, gateway);
      yield lines && head + lines;
      if (lines) head = "";
    }
  }

  #visit(entry: MeterEntry, family: number, spool: Spool, gateway: string): string {
    const latest = this.#logger.health(entry.number).state === "silent" ? undefined : this.#logger.latest(entry);
    let lines = "";
    for (const record of latest ? loggedRecords(entry, latest.reading) : []) {
      const found = sampleOf(record);
      if (found?.family === family) lines += line(gateway, entry, found);
      else if (found && found.family > family) spool.add(entry.number, entry.source!, found);
    }
    return lines;
  }

  *#unspool(family: number, spool: Spool, gateway: string): Generator<string, void> {
    let head = headOf(family);
    for (const spooled of spool.samples(family)) {
      const entry = this.#logger.meters.get(spooled.number);
      if (entry?.source !== spooled.source) continue;
      yield head + line(gateway, entry, spooled);
      head = "";
    }
  }
}

function headOf(family: number): string {
  return familyHead(FAMILIES[family]!, "From the meter's latest readout.");
}

function line(gateway: string, { identity }: MeterEntry, { family, labels: own, value }: Sample): string {
  return sample(FAMILIES[family]!, `${gateway},${labels({ meter: identity })},${own}`, value);
}

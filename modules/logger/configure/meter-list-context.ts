import { SECOND } from "../../base/time.js";
import type { AddressChange, CommandContext, Meter, MeterReading } from "../../devices/commands/context.js";
import { problem } from "../../devices/commands/notices.js";
import { describe } from "../../devices/describe.js";
import type { Bus } from "../../mbus/master/bus.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import type { Master } from "../../mbus/master/master.js";
import { readHeader } from "../../mbus/records/header.js";
import type { Reading } from "../../mbus/records/reading.js";
import type { Clock } from "../../platform/clock.js";
import type { Logger } from "../logger.js";
import type { MeterEntry } from "../meters/entry.js";
import { isExchange } from "../meters/identity-resolver.js";
import { readListed } from "../polling/reader.js";

/** The meter list as commands see it. Every readout is recorded, and an entry is updated when its meter's address changes. */
export class MeterListContext implements CommandContext {
  readonly bus: Bus;
  readonly #logger: Logger;
  readonly #clock: Clock;

  constructor(bus: Bus, logger: Logger, clock: Clock) {
    this.bus = bus;
    this.#logger = logger;
    this.#clock = clock;
  }

  now(): string | undefined {
    const utc = this.#clock.utc();
    return utc === undefined ? undefined : this.#logger.zone.iso(utc + 30 * SECOND).slice(0, 16);
  }

  meter(entry: MeterEntry): Meter {
    const { number, secondary, primary } = entry;
    return { number, revision: this.#logger.revision(number), target: this.#logger.target(entry), secondary, primary };
  }

  *meters(): Generator<Meter, void> {
    for (const entry of this.#logger.meters.entries()) yield this.meter(entry);
  }

  lastReading(meter: Meter): Reading | undefined {
    return this.#logger.latest(this.#entryOf(meter))?.reading;
  }

  async read(master: Master, meter: Meter): Promise<MeterReading> {
    const logger = this.#logger;
    const entry = this.#entryOf(meter);
    const { readout, baud, shared, located } = await readListed(master, {
      entry,
      target: logger.target(entry),
      lastReadout: () => logger.latest(entry)?.readout,
      failed: () => undefined,
    });
    const header = readHeader(readout);
    if (!located && isExchange(entry, header)) {
      throw problem("meter-exchanged", { found: header!.id, expected: entry.secondary!.slice(0, ID_LENGTH) });
    }
    const reading = this.acceptReadout(meter, readout, baud, shared);
    return { meter: this.meter(this.#entryOf(meter)), reading };
  }

  beforeCounterWrite({ number }: Meter): void {
    const source = number && this.#logger.meters.get(number)?.source;
    if (typeof source === "number") this.#logger.history.markRewritten(source);
  }

  beforeAddressChange({ number }: Meter, move: AddressChange): void {
    const { meters } = this.#logger;
    if (number !== undefined) meters.save({ ...meters.require(number), move });
  }

  acceptReadout({ number }: Meter, readout: Uint8Array, baud: number, shared = false): Reading {
    const logger = this.#logger;
    const entry = number === undefined ? undefined : logger.meters.get(number);
    if (!entry) return describe(readout);
    logger.relocate(entry.number, { readout, baud, shared });
    logger.record(entry.number, readout);
    return logger.latest(logger.meters.require(entry.number))!.reading;
  }

  #entryOf({ number }: Meter): MeterEntry {
    return this.#logger.meters.require(number!);
  }
}

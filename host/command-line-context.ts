import { SECOND } from "../modules/base/time.js";
import type { CommandContext, Meter, MeterReading } from "../modules/devices/commands/context.js";
import { describe } from "../modules/devices/describe.js";
import { primaryOf } from "../modules/mbus/link/frames.js";
import type { Bus } from "../modules/mbus/master/bus.js";
import { selectableAs } from "../modules/mbus/master/mask.js";
import type { Master } from "../modules/mbus/master/master.js";
import type { Reading } from "../modules/mbus/records/reading.js";
import { scanOptions } from "../modules/mbus/scan/options.js";
import { Scan } from "../modules/mbus/scan/scan.js";

/** A bus without a meter list. It knows the meters that have answered since the command line was started. */
export class CommandLineContext implements CommandContext {
  readonly bus: Bus;
  readonly #results: MeterReading[] = [];

  constructor(bus: Bus) {
    this.bus = bus;
  }

  now(): string {
    const utc = new Date(Date.now() + 30 * SECOND);
    return new Date(utc.getTime() - utc.getTimezoneOffset() * 60 * SECOND).toISOString().slice(0, 16);
  }

  async scan(baud: number): Promise<void> {
    const options = scanOptions({ method: "secondary", bauds: [baud] });
    await new Scan(this.bus, options, ({ secondary, primary, selectable }, telegram) => {
      const address = selectable ? selectableAs(secondary!) : (primary ?? 0);
      this.#results.push({ meter: { target: { address, baud }, secondary, primary }, reading: describe(telegram) });
    }).run();
  }

  meters(): Meter[] {
    return this.#results.map(({ meter }) => meter);
  }

  lastReading(meter: Meter): Reading | undefined {
    return this.#results.find((result) => result.meter.target === meter.target)?.reading;
  }

  async read(master: Master, { target }: Meter): Promise<MeterReading> {
    const readout = await master.readout(target);
    const reading = describe(readout);
    const meter = { target, secondary: reading.header?.secondary ?? null, primary: primaryOf(readout) };
    if (!this.lastReading(meter)) this.#results.push({ meter, reading });
    return { meter, reading };
  }

  /** There is no history in which to mark the jump. */
  beforeCounterWrite(): void {}

  /** There is no list entry to update. */
  beforeAddressChange(): void {}

  acceptReadout(_: Meter, readout: Uint8Array): Reading {
    return describe(readout);
  }
}

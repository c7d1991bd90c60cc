import { Logbook } from "../../hosttest/logger/history/logbook.js";
import { DAY, HOUR, SECOND } from "../../modules/base/time.js";
import { toUtf8 } from "../../modules/base/utf8.js";
import { KEY } from "../../modules/storage/keys.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import { NoisyMeter } from "./noisy-meter.js";

/** A long telegram, since each is written to flash as the meter's latest. */
const TELEGRAM = Uint8Array.of(0x68, 194, 194, 0x68, ...new Uint8Array(196));
const ENTRY = toUtf8("a meter's entry in the list, which is about this long".padEnd(110));
/** What is decoded from it. */
const SUMMARY = { layout: new Uint8Array(600), values: new Uint8Array(70) };
/** With a broker's certificate. */
const SETTINGS_BYTES = 2500;
const FAILED_READS = 0.01;

/** Does to the store what the logger does, without the bus. */
export class Site extends Logbook {
  readonly meters: { readonly source: number; readonly meter: NoisyMeter }[] = [];
  readonly #random = new Random(1);
  #round = this.clock.utc()!;

  constructor(meterCount: number, sectorCount?: number) {
    super({ flash: new SimulatedFlash(sectorCount) });
    this.store.documents.put(KEY.mqttSettings, new Uint8Array(SETTINGS_BYTES));
    for (let number = 1; number <= meterCount; number++) {
      this.store.documents.put(number - 1, ENTRY);
      this.store.readouts.put(number, TELEGRAM, this.clock.utc(), SUMMARY);
      this.store.events.add("meter-added", `Meter ${number} was added at address ${number}.`, {
        number,
        address: number,
      });
      const source = this.addPhysicalMeter(number, { name: `Building 7, flat ${number}` });
      this.meters.push({ source, meter: new NoisyMeter(number) });
    }
  }

  /** Fills the daily and monthly tiers as any interval would, with one reading at each midnight. */
  age(days: number): void {
    for (let day = 0; day < days; day++) {
      this.#poll(DAY, false);
      this.#round = this.zone.dayStart(this.zone.dayOf(this.#round) + 1);
    }
  }

  run(days: number, interval: number, withReadouts = true): void {
    for (const end = this.#round + days * DAY; this.#round < end; this.#round += interval) {
      this.#poll(interval, withReadouts);
      if (withReadouts) this.store.documents.put(KEY.mqttBacklogCursor, toUtf8(String(this.history.end())));
    }
  }

  #logFailure(number: number): void {
    const message = `Meter ${number}: No answer from address ${number} at 2400 baud. Check the wiring.`;
    this.store.events.add("meter-silent", message, { address: number, baud: 2400, number, problem: "no-answer" });
    this.store.events.add("meter-back", `Meter ${number} answers again.`, { number });
  }

  #poll(interval: number, withReadouts: boolean): void {
    this.passTo(this.#round);
    for (const [index, { source, meter }] of this.meters.entries()) {
      this.clock.pass(this.#random.integer(0.8 * SECOND, 1.4 * SECOND));
      const records = meter.read(interval / HOUR);
      if (interval < DAY && this.#random.chance(FAILED_READS)) {
        this.#logFailure(index + 1);
        continue;
      }
      this.history.append(source, records);
      if (withReadouts) this.store.readouts.put(index + 1, TELEGRAM, this.clock.utc(), SUMMARY);
    }
  }
}

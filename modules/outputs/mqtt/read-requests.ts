import { Failure } from "../../base/failure.js";
import type { Logger } from "../../logger/logger.js";
import { NUMBER_LIMIT } from "../../logger/meters/entry.js";
import type { Store } from "../../storage/store.js";

/** Reads the meters that were asked for one at a time, so that a flood of commands fills neither queue nor heap. */
export class ReadRequests {
  readonly #logger: Pick<Logger, "readNow">;
  readonly #events: Store["events"];
  readonly #wanted = new Uint8Array(NUMBER_LIMIT);
  #reading = false;

  constructor(logger: Pick<Logger, "readNow">, events: Store["events"]) {
    this.#events = events;
    this.#logger = logger;
  }

  request(number: number): void {
    this.#wanted[number] = 1;
    if (!this.#reading) void this.#read(number);
  }

  clear(): void {
    this.#wanted.fill(0);
  }

  async #read(first: number): Promise<void> {
    this.#reading = true;
    // On top of the calls that brought the command, a readout would overflow XS's stack.
    await Promise.resolve();
    for (let number = first; number >= 0; number = this.#after(number)) {
      this.#wanted[number] = 0;
      try {
        await this.#logger.readNow(number);
      } catch (error) {
        // A Failure is the meter's or the bus's, and shows in the meter's health and availability.
        if (!(error instanceof Failure)) this.#events.addError("reading a meter for MQTT", error);
      }
    }
    this.#reading = false;
  }

  #after(number: number): number {
    const next = this.#wanted.indexOf(1, number + 1);
    return next >= 0 ? next : this.#wanted.indexOf(1);
  }
}

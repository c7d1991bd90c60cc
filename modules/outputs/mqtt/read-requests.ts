import type { Logger } from "../../logger/logger.js";
import { NUMBER_LIMIT } from "../../logger/meters/entry.js";

/** Reads the meters that were asked for one at a time, so that a flood of commands fills neither queue nor heap. */
export class ReadRequests {
  readonly #logger: Pick<Logger, "readNow">;
  readonly #wanted = new Uint8Array(NUMBER_LIMIT);
  #reading = false;

  constructor(logger: Pick<Logger, "readNow">) {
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
      } catch {
        // The meter's availability tells of it.
      }
    }
    this.#reading = false;
  }

  #after(number: number): number {
    const next = this.#wanted.indexOf(1, number + 1);
    return next >= 0 ? next : this.#wanted.indexOf(1);
  }
}

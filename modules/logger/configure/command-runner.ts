import { MINUTE } from "../../base/time.js";
import { BusCommandRun, type ScannedMeter } from "../../devices/commands/bus-command-run.js";
import type { CommandRequest } from "../../devices/commands/command.js";
import type { Meter } from "../../devices/commands/context.js";
import { describeCommands, deviceStateOf } from "../../devices/commands/device-state.js";
import { runMeterCommand } from "../../devices/commands/meter-command.js";
import { problem } from "../../devices/commands/notices.js";
import type { CommandInfo, CommandResult } from "../../devices/commands/result.js";
import type { Bus } from "../../mbus/master/bus.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { Logger } from "../logger.js";
import { MeterListContext } from "./meter-list-context.js";

/** The result of a command for the whole bus holds heap for each meter, so it is not kept for ever. */
const RESULT_KEPT = 30 * MINUTE;

/** Runs commands on the listed meters, and one command for the whole bus at a time. */
export class CommandRunner {
  readonly #logger: Logger;
  readonly #clock: Clock;
  readonly #context: MeterListContext;
  #run: BusCommandRun | undefined;
  #expiry: Timer | undefined;
  #closed = false;

  constructor({ bus, logger, clock }: { bus: Bus; logger: Logger; clock: Clock }) {
    this.#logger = logger;
    this.#clock = clock;
    this.#context = new MeterListContext(bus, logger, clock);
  }

  /** Takes the number as it stands in a path, too. */
  commands(number: number | string): Generator<CommandInfo, void> {
    const meter = this.#meter(number);
    return describeCommands(deviceStateOf(this.#context.lastReading(meter), meter.target.baud));
  }

  async run(number: number | string, command: CommandRequest): Promise<CommandResult> {
    return runMeterCommand(this.#context, this.#meter(number), command);
  }

  /** Returns at once; `done` settles when the run has ended. A dry run is over already. */
  start(
    command: CommandRequest,
    scanned?: Iterable<ScannedMeter>,
  ): { run: BusCommandRun; done: Promise<void> | undefined } {
    const run = new BusCommandRun(this.#context, command, scanned);
    if (command.dryRun) return { run, done: undefined };
    if (this.#run?.running) throw problem("command-running", { name: this.#run.name });
    this.#expiry?.cancel();
    this.#run = run;
    return { run, done: run.run().then(() => this.#forgetLater()) };
  }

  /** The last command for the whole bus, if it has this name. */
  lastRun(name: string): BusCommandRun | undefined {
    return this.#run?.name === name ? this.#run : undefined;
  }

  close(): void {
    this.#closed = true;
    this.#expiry?.cancel();
  }

  #meter(number: number | string): Meter {
    return this.#context.meter(this.#logger.meters.require(number));
  }

  #forgetLater(): void {
    if (this.#closed) return;
    this.#expiry = this.#clock.after(RESULT_KEPT, () => {
      this.#run = undefined;
    });
  }
}

import { Failure } from "../../base/failure.js";
import { validate } from "../../base/fields.js";
import { json } from "../../base/json.js";
import { BusCommandRun, type ScannedMeter } from "../../devices/commands/bus-command-run.js";
import type { CommandRequest } from "../../devices/commands/command.js";
import type { Meter } from "../../devices/commands/context.js";
import { describeCommands, deviceStateOf } from "../../devices/commands/device-state.js";
import { runMeterCommand } from "../../devices/commands/meter-command.js";
import { problem } from "../../devices/commands/notices.js";
import type { CommandInfo, CommandResult, OnProgress } from "../../devices/commands/result.js";
import type { Bus } from "../../mbus/master/bus.js";
import { consoleJob, REQUEST_FIELDS } from "../../mbus/master/console.js";
import { mayWrite } from "../../mbus/master/console-effect.js";
import type { Clock } from "../../platform/clock.js";
import type { EventLog } from "../../storage/events.js";
import type { Logger } from "../logger.js";
import { MeterListContext } from "./meter-list-context.js";
import { type Operation, type OperationResult, Operations } from "./operations.js";

/** The event log keeps only short details. */
const LOGGED_HEX_LENGTH = 96;

interface Parts {
  readonly bus: Bus;
  readonly logger: Logger;
  readonly clock: Clock;
  readonly store: { readonly events: EventLog };
}

/** Runs commands on the listed meters, one command for the whole bus at a time, and requests made by hand. */
export class CommandRunner {
  readonly operations: Operations;
  readonly #logger: Logger;
  readonly #events: EventLog;
  readonly #context: MeterListContext;

  constructor({ bus, logger, clock, store }: Parts) {
    this.operations = new Operations(bus, clock);
    this.#logger = logger;
    this.#events = store.events;
    this.#context = new MeterListContext(bus, logger, clock);
  }

  /** Takes the number as it stands in a path, too. */
  commands(number: number | string): Generator<CommandInfo, void> {
    const meter = this.#meter(number);
    return describeCommands(deviceStateOf(this.#context.lastReading(meter), meter.target.baud));
  }

  async run(number: number | string, command: CommandRequest): Promise<CommandResult> {
    const meter = this.#meter(number);
    let operation: Operation | undefined;
    // A dry run, or a command that is refused at once, reports no progress and leaves no trace.
    const onProgress: OnProgress = (progress) => {
      operation ??= this.operations.begin("meter", command.name, meter.number);
      operation.progress = progress;
    };
    try {
      const result = await runMeterCommand(this.#context, meter, command, { onProgress });
      if (operation) this.#endCommand(operation, { json: json(result) }, result.problem);
      return result;
    } catch (error) {
      if (operation) this.#endCommand(operation, { error: Failure.from(error) }, Failure.from(error));
      throw error;
    }
  }

  /** Returns at once; `done` settles when the run has ended. A dry run is over already. */
  start(
    command: CommandRequest,
    scanned?: Iterable<ScannedMeter>,
  ): { run: BusCommandRun; done: Promise<void> | undefined } {
    const run = new BusCommandRun(this.#context, command, scanned);
    if (command.dryRun) return { run, done: undefined };
    const last = this.operations.busRun;
    if (last?.running) throw problem("command-running", { name: last.name });
    const operation = this.operations.begin("bus", command.name);
    operation.busRun = run;
    return { run, done: run.run().then(() => this.#endCommand(operation, {}, run.result().problem)) };
  }

  /** The last command for the whole bus, if it has this name. */
  lastRun(name: string): BusCommandRun | undefined {
    const run = this.operations.busRun;
    return run?.name === name ? run : undefined;
  }

  /** Sends a request made by hand, and resolves to the frames that came back. */
  async request(input: unknown): Promise<Uint8Array | undefined> {
    const job = consoleJob(input);
    const { request, address, hex } = validate(REQUEST_FIELDS, input);
    const operation = this.operations.begin("request", request);
    let outcome = "ok";
    try {
      const frames = await this.#context.bus.run("user", job);
      this.operations.end(operation, { frames });
      return frames;
    } catch (error) {
      this.operations.end(operation, { error: Failure.from(error) });
      outcome = Failure.from(error).code;
      throw error;
    } finally {
      if (mayWrite({ request, hex })) {
        const details = { request, address: address ?? "", hex: hex!.slice(0, LOGGED_HEX_LENGTH), outcome };
        this.#events.add("bus-request", `${details.hex} was sent by hand: ${outcome}.`, details);
      }
    }
  }

  close(): void {
    this.operations.close();
  }

  #meter(number: number | string): Meter {
    return this.#context.meter(this.#logger.meters.require(number));
  }

  #endCommand(operation: Operation, result: OperationResult, failure: { code: string } | undefined): void {
    const { name, number } = operation;
    const outcome = failure?.code ?? "ok";
    const message = `Command ${name} to ${number ? `meter ${number}` : "the whole bus"}: ${outcome}.`;
    this.operations.end(operation, result);
    this.#events.add("command-run", message, { name, ...(number && { number }), outcome });
  }
}

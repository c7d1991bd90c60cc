import { parseArgs } from "node:util";
import { Failure } from "../../modules/base/failure.js";
import { validateField } from "../../modules/base/fields.js";
import { json } from "../../modules/base/json.js";
import { BusCommandRun, busCommands, describeBusCommands } from "../../modules/devices/commands/bus-command-run.js";
import type { CommandRequest } from "../../modules/devices/commands/command.js";
import type { Meter } from "../../modules/devices/commands/context.js";
import { describeCommands, deviceStateOf } from "../../modules/devices/commands/device-state.js";
import { runMeterCommand } from "../../modules/devices/commands/meter-command.js";
import { confirmation, requireConfirmation } from "../../modules/devices/commands/notices.js";
import type { CommandInfo, CommandResult, MeterOutcome } from "../../modules/devices/commands/result.js";
import { STANDARD_REQUESTS } from "../../modules/devices/commands/standard.js";
import type { Profile } from "../../modules/devices/profile.js";
import { PROFILES } from "../../modules/devices/profiles.js";
import { METER_FIELDS } from "../../modules/logger/meters/entry.js";
import { ADDRESS_BROADCAST, ADDRESS_TEST } from "../../modules/mbus/link/frames.js";
import { Bus } from "../../modules/mbus/master/bus.js";
import { meterFailure } from "../../modules/mbus/master/failures.js";
import { parseAddress } from "../../modules/mbus/master/target.js";
import { HostClock } from "../adapters/clock.js";
import { asUsage, parseBaud, withBus } from "../bus-access.js";
import { type Command, FLAG, TEXT, UsageError } from "../command.js";
import { CommandLineContext } from "../command-line-context.js";
import { formatCommands, formatResult } from "../print/commands.js";

const OPTIONS = {
  port: TEXT,
  baud: TEXT,
  "dry-run": FLAG,
  confirm: FLAG,
  override: FLAG,
  json: FLAG,
  model: TEXT,
  timeout: TEXT,
  "wake-up": FLAG,
} as const;

const MODELS = PROFILES.map(({ name }) => name);
const WRONG_CALLS = ["no-such-command", "unknown-field", "missing-field", "invalid-field", "nothing-to-set"];
const NEXT_STEPS: Readonly<Record<string, string>> = {
  "confirmation-required": "Add --confirm.",
  "other-devices": "To send it anyway, add --override.",
};

interface Call {
  /** Undefined for the whole bus. */
  readonly meter: Meter | undefined;
  /** With an empty name it asks for the list of commands. */
  readonly request: CommandRequest;
  readonly baud: number;
  readonly assumed: Profile | undefined;
  readonly offline: boolean;
  readonly json: boolean;
}

export const configureCommand: Command = {
  summary: "Change a meter's settings, or those of the whole bus",
  usage: `Usage: tallybus configure --port PORT [--baud N] ADDRESS|bus [COMMAND [NAME=VALUE ...]] [OPTIONS]

  ADDRESS       a primary address, an id (8 characters) or a secondary address (16)
  COMMAND       without one, the commands are listed with their values and ranges
  --port PORT   a serial device, or tcp://host:port; a list and a dry run also work without
  --baud N      the meter's present baud rate (default 2400; assign-addresses tries 2400, 9600 and 300)
  --dry-run     show the telegram and write nothing
  --confirm     agree to what cannot be undone, or goes to every meter
  --override    send a telegram for address 254 although other devices are on the bus
  --model NAME  without --port: ${MODELS.join(", ")}
  --timeout MS  wait this long for a meter that answers late
  --wake-up     wake an optical interface first
  --json        print the result as JSON`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [where, name = "", ...assignments] = positionals;
    if (where === undefined) throw new UsageError('Give an address, or "bus".');
    const { port, model, confirm, override, "dry-run": dryRun, "wake-up": wakeUp } = values;
    if (model !== undefined && port !== undefined) throw new UsageError("Give either --port or --model.");
    const baud = parseBaud(values.baud);
    const isScan = values.baud === undefined && Object.hasOwn(busCommands(), name) && busCommands()[name]!.scans;
    const call = asUsage((): Call => {
      const timeout = validateField("--timeout", METER_FIELDS.timeout, values.timeout) ?? undefined;
      const chosen = validateField("--model", { type: "choice", choices: MODELS, optional: true }, model);
      const target = where === "bus" ? undefined : { address: parseAddress(where), baud, timeout, wakeUp };
      return {
        meter: target && { target, secondary: null, primary: null },
        request: {
          name,
          parameters: parametersOf(assignments),
          dryRun,
          confirm,
          override,
          baud: isScan ? undefined : baud,
        },
        baud,
        assumed: PROFILES.find((profile) => profile.name === chosen),
        offline: port === undefined && (dryRun === true || !name),
        json: values.json ?? false,
      };
    });
    const work = (bus: Bus): Promise<number> => carryOut(new CommandLineContext(bus), call);
    return (call.offline ? work(busWithoutLine()) : withBus(port, work)).catch(explain);
  },
};

/** The one list among the parameters has commas between its items. */
function parametersOf(assignments: readonly string[]): Record<string, unknown> {
  const parameters: Record<string, unknown> = Object.create(null);
  for (const assignment of assignments) {
    const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw new UsageError(`Write ${JSON.stringify(assignment)} as NAME=VALUE.`);
    if (name in parameters) throw new UsageError(`${JSON.stringify(name)} is given twice.`);
    parameters[name] = name === "records" ? value.split(",") : value;
  }
  return parameters;
}

function busWithoutLine(): Bus {
  return new Bus({ openLine: () => Promise.reject(new Error("no port is named")), clock: new HostClock() });
}

async function carryOut(context: CommandLineContext, call: Call): Promise<number> {
  const { meter, request, baud, assumed } = call;
  if (!meter && !request.name) return printCommands(call, describeBusCommands());
  if (!meter || Object.hasOwn(busCommands(), request.name)) return callBus(context, call);
  if (!call.offline) await identify(context, meter, request);
  if (!request.name)
    return printCommands(call, describeCommands(deviceStateOf(context.lastReading(meter), baud, assumed)));
  return printResult(call, await runMeterCommand(context, context.meters()[0] ?? meter, request, { assumed }));
}

/** Only a readout tells which commands a meter has. The standard requests also reach one that gives none. */
async function identify(context: CommandLineContext, meter: Meter, request: CommandRequest): Promise<void> {
  const { address } = meter.target;
  if (address === ADDRESS_BROADCAST) return;
  if (address === ADDRESS_TEST) requireConfirmation(confirmation("to-all", { address }), request.confirm);
  const reading = context.bus.run("user", (master) => context.read(master, meter));
  await (Object.hasOwn(STANDARD_REQUESTS, request.name) ? reading.catch(meterFailure) : reading);
}

async function callBus(context: CommandLineContext, call: Call): Promise<number> {
  const { request } = call;
  // A wrong or unconfirmed call is refused before the search, which takes a while.
  let run = new BusCommandRun(context, request);
  if (!call.offline && (request.dryRun || busCommands()[request.name]!.frame)) {
    console.error(`Looking for meters at ${call.baud} baud…`);
    await context.scan(call.baud);
    run = new BusCommandRun(context, request);
  }
  if (!request.dryRun) await run.run();
  return printResult(call, run.result(), [...run.outcomes.all()]);
}

function printCommands(call: Call, commands: Iterable<CommandInfo>): number {
  console.log(call.json ? json([...commands]) : formatCommands([...commands]));
  return 0;
}

function printResult(call: Call, result: CommandResult, meters?: MeterOutcome[]): number {
  const text = call.json
    ? json({ ...result, meters })
    : formatResult(result, meters ?? [], call.request.dryRun ?? false);
  if (text) console.log(text);
  if (result.problem) throw result.problem;
  return 0;
}

function explain(error: unknown): never {
  if (!(error instanceof Failure)) throw error;
  if (WRONG_CALLS.includes(error.code)) throw new UsageError(error.message);
  const step = NEXT_STEPS[error.code];
  throw step ? new Failure(error.code, `${error.message} ${step}`) : error;
}

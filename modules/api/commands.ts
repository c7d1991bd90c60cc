import { isRecord, validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { json, jsonArray, jsonMembers } from "../base/json.js";
import { type BusCommandRun, describeBusCommands } from "../devices/commands/bus-command-run.js";
import type { CommandRequest } from "../devices/commands/command.js";
import type { CommandInfo, CommandResult, MeterOutcome } from "../devices/commands/result.js";
import type { Request } from "../http/request.js";
import { content, HttpError, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { CommandRunner } from "../logger/configure/command-runner.js";
import type { OperationStatus, Operations } from "../logger/configure/operations.js";
import type { Logger } from "../logger/logger.js";
import type { ScanSession } from "../logger/scan-session.js";
import { BAUD_RATES } from "../mbus/master/target.js";
import type { HttpResponse } from "../platform/http.js";
import type { BusResponse } from "./bus.js";
import { framesJson } from "./frames.js";

export interface BusCommandMeter extends MeterOutcome {
  readonly name?: string | undefined;
  readonly ok: boolean;
}

export interface BusCommandResult extends CommandResult {
  /** True while `meters` still grows. */
  readonly running: boolean;
  readonly meters: readonly BusCommandMeter[];
}

export interface OperationResponse extends OperationStatus {
  /** What the POST answered. That of a command for the whole bus has its own route. */
  readonly result?: CommandResult | BusResponse;
}

const FLAG = frozen({ type: "boolean", default: false });
const COMMAND_FIELDS = frozen({
  dryRun: FLAG,
  confirm: FLAG,
  override: FLAG,
  baud: { type: "choice", choices: BAUD_RATES, optional: true },
  // Named here for the error about an unknown field. The command checks what is in it.
  parameters: { type: "group", fields: {}, optional: true },
});

export const COMMAND_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters/{number}/commands",
    access: "read",
    handle: (request, { commandRunner }) =>
      content(JSON_TYPE, jsonArray(commandRunner.commands(request.parameter("number")))),
  },
  {
    method: "POST",
    path: "/api/meters/{number}/commands/{name}",
    access: "admin",
    async handle(request, { commandRunner, scanSession, logger }) {
      const command = await commandOf(request);
      const number = request.parameter("number");
      if (!isForTheBus(commandRunner.commands(number), command)) {
        return jsonResponse(await commandRunner.run(number, command));
      }
      const baud = command.baud ?? logger.meters.require(number).baud;
      const { run, done } = commandRunner.start({ ...command, baud }, scanSession.meters());
      await done;
      return runResponse(run, logger);
    },
  },
  {
    method: "GET",
    path: "/api/bus/commands",
    access: "read",
    handle: () => content(JSON_TYPE, jsonArray(describeBusCommands())),
  },
  {
    method: "POST",
    path: "/api/bus/commands/{name}",
    access: "admin",
    async handle(request, { commandRunner, scanSession, logger }) {
      const { run } = commandRunner.start(await commandOf(request), scanSession.meters());
      return runResponse(run, logger, run.running ? 202 : 200);
    },
  },
  {
    method: "GET",
    path: "/api/bus/commands/{name}",
    access: "read",
    handle(request, { commandRunner, logger }) {
      const run = commandRunner.lastRun(request.parameter("name"));
      if (run) return runResponse(run, logger);
      throw new HttpError(404, "no-result", "This command has not run lately. Start it with POST.");
    },
  },
  {
    method: "GET",
    path: "/api/operations",
    access: "admin",
    handle: (_, { commandRunner }) => content(JSON_TYPE, operationsJson(commandRunner.operations)),
  },
] satisfies Route<{ commandRunner: CommandRunner; scanSession: ScanSession; logger: Logger }>[]);

async function commandOf(request: Request): Promise<CommandRequest> {
  const body = await request.json();
  const { baud, ...flags } = validate(COMMAND_FIELDS, isRecord(body) ? { ...body, parameters: null } : body);
  const { parameters } = body as Pick<CommandRequest, "parameters">;
  return { ...flags, name: request.parameter("name"), parameters, baud: baud ?? undefined };
}

function isForTheBus(commands: Iterable<CommandInfo>, { name }: CommandRequest): boolean {
  for (const command of commands) if (command.name === name) return command.bus ?? false;
  return false;
}

function runResponse(run: BusCommandRun, logger: Logger, status = 200): HttpResponse {
  return content(JSON_TYPE, runJson(run, logger), status);
}

function* runJson(run: BusCommandRun, logger: Logger): Generator<string, void> {
  yield `{${jsonMembers(run.result())},"running":${json(run.running)},"meters":`;
  yield* jsonArray(metersOf(run, logger));
  yield "}";
}

function* operationsJson(operations: Operations): Generator<string, void> {
  let separator = "";
  yield "[";
  for (const operation of operations.all()) {
    const { kind, result } = operation;
    yield `${separator}{${jsonMembers(operations.status(operation))}`;
    if (result?.json) yield `,"result":${result.json}`;
    else if (kind === "request" && result && !result.error) {
      yield ',"result":';
      yield* framesJson("answers", result.frames);
    }
    yield "}";
    separator = ",";
  }
  yield "]";
}

function* metersOf({ outcomes }: BusCommandRun, { meters }: Logger): Generator<BusCommandMeter, void> {
  for (const outcome of outcomes.all()) {
    yield { ...outcome, name: meters.get(outcome.number ?? 0)?.name, ok: !outcome.problem };
  }
}

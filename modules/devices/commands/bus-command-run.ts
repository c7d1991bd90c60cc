// A user's command to the whole bus, from the request to its result.

import type { Details } from "../../base/failure.js";
import { Failure } from "../../base/failure.js";
import { toHex } from "../../base/hex.js";
import { DEFAULT_BAUD, USUAL_BAUD_RATES } from "../../mbus/master/target.js";
import type { Profile } from "../profile.js";
import { PROFILES } from "../profiles.js";
import type { BusCommand, BusCommands, CommandRequest } from "./command.js";
import type { CommandContext } from "./context.js";
import { findCommand, infoOf } from "./device-state.js";
import { confirmation, problem, requireConfirmation } from "./notices.js";
import { knownBauds, nameOf } from "./occupancy.js";
import { Outcomes } from "./outcomes.js";
import { checkParameters } from "./plan.js";
import type { CommandInfo, CommandProgress, CommandResult, Notice, State } from "./result.js";
import { WHOLE_BUS_COMMANDS } from "./whole-bus.js";

/** A meter that a scan has found, whether it is listed or not. */
export interface ScannedMeter {
  readonly id: string | null;
  readonly model: string | null;
}

export function busCommands(): BusCommands {
  return Object.assign({}, WHOLE_BUS_COMMANDS, ...PROFILES.map((profile) => profile.busCommands));
}

export function* describeBusCommands(): Generator<CommandInfo, void> {
  const commands = busCommands();
  for (const name in commands) yield infoOf(name, commands[name]!);
}

/** The constructor validates the request and throws if it must not run; `run` then carries it out. */
export class BusCommandRun {
  readonly name: string;
  readonly outcomes = new Outcomes();
  running = false;
  /** Valid while it is running. */
  progress: CommandProgress = { step: "queued", done: null };
  readonly #context: CommandContext;
  readonly #request: CommandRequest;
  readonly #command: BusCommand;
  readonly #given: State;
  readonly #telegrams: string[];
  readonly #confirmation: Notice;
  #problem: Failure | undefined;

  constructor(context: CommandContext, request: CommandRequest, scannedMeters: Iterable<ScannedMeter> = []) {
    const command = findCommand(busCommands(), request.name);
    const given = checkParameters(command.fields, request.parameters);
    command.validate?.(given, context);
    const frames = command.frame ? [command.frame(given)] : command.preview!(given, context);
    this.name = request.name;
    this.#context = context;
    this.#request = request;
    this.#command = command;
    this.#given = given;
    this.#telegrams = command.frame || request.dryRun ? frames.map((frame) => toHex(frame, " ")) : [];
    this.#confirmation = confirmation(command.confirm, given as Details);
    if (command.alone && !request.override)
      this.#problem = otherDeviceProblem(context, ownerOf(request.name), scannedMeters);
    if (request.dryRun) return;
    if (this.#problem) throw this.#problem;
    requireConfirmation(this.#confirmation, request.confirm);
  }

  /** Never rejects: a failure is in `result`. */
  async run(): Promise<void> {
    const { outcomes } = this;
    const { baud, override = false } = this.#request;
    const context = this.#context;
    const given = this.#given;
    this.running = true;
    try {
      const bauds = baud ? [baud] : this.#bauds();
      const frame = this.#command.frame?.(given) ?? new Uint8Array(0);
      await this.#command.run({
        context,
        given,
        bauds,
        override,
        frame,
        report: (outcome) => outcomes.add(outcome),
        onProgress: (progress) => {
          this.progress = progress;
        },
      });
      if (outcomes.failed) this.#problem = problem("some-failed", { failed: outcomes.failed, total: outcomes.count });
    } catch (error) {
      this.#problem = Failure.from(error);
    }
    this.running = false;
  }

  result(): CommandResult {
    const ok = !this.#problem;
    const verified = ok && !this.running && this.outcomes.count > 0;
    return {
      telegrams: this.#telegrams,
      confirmation: this.#confirmation,
      checks: [],
      ok,
      verified,
      problem: this.#problem,
    };
  }

  /** A command for one device goes at that device's rate. */
  #bauds(): number[] {
    const context = this.#context;
    if (this.#command.alone) {
      const { model } = ownerOf(this.name);
      for (const meter of context.meters()) {
        if (context.lastReading(meter)?.head().model === model) return [meter.target.baud];
      }
    }
    const bauds = [...new Set([...knownBauds(context), ...(this.#command.scans ? USUAL_BAUD_RATES : [])])];
    return bauds.length ? bauds.slice(0, context.bus.fixedBaud ? 1 : undefined) : [DEFAULT_BAUD];
  }
}

function ownerOf(name: string): Profile {
  return PROFILES.find((profile) => profile.busCommands?.[name])!;
}

/** Names a known meter that is no part of one single device of this model. */
function otherDeviceProblem(
  context: CommandContext,
  { model }: Profile,
  scannedMeters: Iterable<ScannedMeter>,
): Failure | undefined {
  let group: string | undefined;
  for (const meter of context.meters()) {
    const head = context.lastReading(meter)?.head();
    group ??= head?.device?.group;
    if (head?.model !== model || (head.device && head.device.group !== group)) {
      return problem("other-devices", { meter: nameOf(meter) });
    }
  }
  for (const scannedMeter of scannedMeters) {
    if (scannedMeter.model !== model) return problem("other-devices", { meter: scannedMeter.id ?? "?" });
  }
  return undefined;
}

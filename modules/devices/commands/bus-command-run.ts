// A user's command to the whole bus, from the order to its result.

import type { Details } from "../../base/failure.js";
import { Failure } from "../../base/failure.js";
import { toHex } from "../../base/hex.js";
import { DEFAULT_BAUD } from "../../mbus/master/target.js";
import type { Profile } from "../profile.js";
import { PROFILES } from "../profiles.js";
import type { BusCommand, BusCommands, CommandRequest } from "./command.js";
import type { CommandContext } from "./context.js";
import { findCommand, infoOf } from "./device-state.js";
import { confirmation, problem, requireConfirmation } from "./notices.js";
import { knownBauds, nameOf } from "./occupancy.js";
import { Outcomes } from "./outcomes.js";
import { checkParameters } from "./plan.js";
import type { CommandInfo, CommandResult, Notice, State } from "./result.js";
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

/** Making one checks the order and throws what stands against it; `run` then carries it out. */
export class BusCommandRun {
  readonly name: string;
  readonly outcomes = new Outcomes();
  running = false;
  readonly #site: CommandContext;
  readonly #order: CommandRequest;
  readonly #command: BusCommand;
  readonly #given: State;
  readonly #telegrams: string[];
  readonly #confirmation: Notice;
  #problem: Failure | undefined;

  constructor(site: CommandContext, order: CommandRequest, neighbours: Iterable<ScannedMeter> = []) {
    const command = findCommand(busCommands(), order.name);
    const given = checkParameters(command.fields, order.parameters);
    command.validate?.(given, site);
    const frames = command.frame ? [command.frame(given)] : command.preview!(given, site);
    this.name = order.name;
    this.#site = site;
    this.#order = order;
    this.#command = command;
    this.#given = given;
    this.#telegrams = command.frame || order.dryRun ? frames.map((frame) => toHex(frame, " ")) : [];
    this.#confirmation = confirmation(command.confirm, given as Details);
    if (command.alone && !order.override) this.#problem = otherDeviceProblem(site, ownerOf(order.name), neighbours);
    if (order.dryRun) return;
    if (this.#problem) throw this.#problem;
    requireConfirmation(this.#confirmation, order.confirm);
  }

  /** Never rejects: the result tells. */
  async run(): Promise<void> {
    const { outcomes } = this;
    const { baud, override = false } = this.#order;
    const site = this.#site;
    const given = this.#given;
    this.running = true;
    try {
      const bauds = baud ? [baud] : this.#bauds();
      const frame = this.#command.frame?.(given) ?? new Uint8Array(0);
      await this.#command.run({ site, given, bauds, override, frame, report: (outcome) => outcomes.add(outcome) });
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
    const site = this.#site;
    if (this.#command.alone) {
      const { model } = ownerOf(this.name);
      for (const meter of site.meters()) {
        if (site.lastReading(meter)?.head().model === model) return [meter.target.baud];
      }
    }
    const bauds = knownBauds(site);
    return bauds.length ? bauds.slice(0, site.bus.fixedBaud ? 1 : undefined) : [DEFAULT_BAUD];
  }
}

function ownerOf(name: string): Profile {
  return PROFILES.find((profile) => profile.busCommands?.[name])!;
}

/** Names a known meter that is no part of one single device of this model. */
function otherDeviceProblem(
  site: CommandContext,
  { model }: Profile,
  neighbours: Iterable<ScannedMeter>,
): Failure | undefined {
  let group: string | undefined;
  for (const meter of site.meters()) {
    const head = site.lastReading(meter)?.head();
    group ??= head?.device?.group;
    if (head?.model !== model || (head.device && head.device.group !== group)) {
      return problem("other-devices", { meter: nameOf(meter) });
    }
  }
  for (const neighbour of neighbours) {
    if (neighbour.model !== model) return problem("other-devices", { meter: neighbour.id ?? "?" });
  }
  return undefined;
}

// A meter's commands and its present settings, derived from its reading.

import { frozen } from "../../base/frozen.js";
import { primaryOf } from "../../mbus/link/frames.js";
import type { Reading } from "../../mbus/records/reading.js";
import { DeviceReadout } from "../device-readout.js";
import type { Profile } from "../profile.js";
import { profileOf } from "../profiles.js";
import type { BusCommand, Command, Commands } from "./command.js";
import { problem } from "./notices.js";
import type { CommandInfo, Setting, State } from "./result.js";
import { STANDARD_REQUESTS, STANDARD_WRITES } from "./standard.js";

const NAMES_BY_KEY = frozen<Readonly<Record<string, string>>>({
  date_time: "time",
  date_storage_1: "dueDate",
  date_future_storage_1: "nextDueDate",
});
const TIME_LENGTH = "YYYY-MM-DDTHH:MM".length;

export interface DeviceState {
  readonly profile: Profile | undefined;
  readonly state: State;
}

/** `assumed` is the profile to use if there is no reading. */
export function deviceStateOf(reading: Reading | undefined, baud: number, assumed?: Profile): DeviceState {
  if (!reading) return { profile: assumed, state: { baud } };
  const state: Record<string, Setting> = { address: primaryOf(reading.plain), baud };
  for (const { key, value } of reading.pick(Object.keys(NAMES_BY_KEY))) {
    state[NAMES_BY_KEY[key]!] = typeof value === "string" ? value.slice(0, TIME_LENGTH) : null;
  }
  const { header } = reading;
  if (!header) return { profile: undefined, state };
  const { id, secondary, version, medium } = header;
  const readout = new DeviceReadout(header, reading.plain);
  const profile = profileOf(readout);
  Object.assign(state, { id, secondary, version, medium }, profile?.details(readout), profile?.state?.(readout));
  return { profile, state };
}

export function commandsOf({ profile, state }: DeviceState): Commands {
  const all: Record<string, Command> = { ...(profile?.commands ?? STANDARD_WRITES) };
  for (const name in all) {
    const command = all[name]!;
    if ("send" in command && Number(state.version ?? Infinity) < (command.since ?? 0)) delete all[name];
  }
  for (const name in STANDARD_REQUESTS) all[name] ??= STANDARD_REQUESTS[name]!;
  return all;
}

/** `related` are further commands to name in the error. */
export function findCommand<C>(commands: Readonly<Record<string, C>>, name: string, related?: object): C {
  if (Object.hasOwn(commands, name)) return commands[name]!;
  const known = Object.keys({ ...related, ...commands }).join(", ");
  throw problem("no-such-command", { name: name.slice(0, 40), known });
}

/** One at a time, since all together would take much of the heap. */
export function* describeCommands(device: DeviceState): Generator<CommandInfo, void> {
  const commands = commandsOf(device);
  for (const name in commands) yield infoOf(name, commands[name]!, device.state);
  const busCommands = device.profile?.busCommands ?? {};
  for (const name in busCommands) yield infoOf(name, busCommands[name]!, device.state);
}

export function infoOf(name: string, command: Command | BusCommand, state: State = {}): CommandInfo {
  const { label, fields = {}, confirm } = command;
  const present: Record<string, Setting> = {};
  const running: Record<string, Setting> = {};
  const bus = "run" in command;
  for (const field in fields) {
    // A bus command's address is the new one, or where it is sent.
    if ((state[field] ?? null) === null || (bus && field === "address")) continue;
    (isRunning(field) ? running : present)[field] = state[field]!;
  }
  return {
    name,
    label,
    fields,
    present,
    running,
    confirm,
    bus: bus || undefined,
    alone: bus ? command.alone : undefined,
  };
}

export function isCounter(field: string): boolean {
  return field.startsWith("counter");
}

/** Whether a value moves on by itself. */
function isRunning(field: string): boolean {
  return isCounter(field) || field === "time";
}

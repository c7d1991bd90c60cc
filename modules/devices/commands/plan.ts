// From a user's request to the bytes, without touching the bus.
import type { Details } from "../../base/failure.js";
import { type Fields, validate } from "../../base/fields.js";
import { toHex } from "../../base/hex.js";
import { ADDRESS_BROADCAST, ADDRESS_TEST } from "../../mbus/link/frames.js";
import { linkAddress, selectionFrame } from "../../mbus/master/requests.js";
import type { Target } from "../../mbus/master/target.js";
import type { Command, CommandRequest, WriteCommand } from "./command.js";
import { commandsOf, type DeviceState, findCommand, isCounter } from "./device-state.js";
import { confirmation, problem } from "./notices.js";
import type { Notice, Setting, State } from "./result.js";
import { userData } from "./standard.js";

export interface Plan {
  readonly command: Command;
  readonly device: DeviceState;
  readonly given: State;
  readonly target: Target;
  readonly frame: Uint8Array;
  readonly confirmation: Notice | undefined;
}

/** Throws whatever is wrong with the request. */
export function plan(request: CommandRequest, device: DeviceState, target: Target, now: string | undefined): Plan {
  const command = findCommand(commandsOf(device), request.name, device.profile?.busCommands);
  const { state } = device;
  let given = checkParameters(command.fields, request.parameters);
  let frame: Uint8Array;
  if ("send" in command) {
    if (target.address === ADDRESS_BROADCAST) throw problem("needs-meter", { name: request.name });
    given = prepared(command, given, state, now);
    const link = linkAddress(target);
    frame = userData(link, command.send({ ...state, ...given }, given, link));
  } else {
    target = { ...target, ...command.target?.(given, state) };
    frame = command.frame(linkAddress(target), given);
  }
  return { command, device, given, target, frame, confirmation: confirmationFor(command, given, state, target) };
}

/** The values that were given or have a default. */
export function checkParameters(fields: Fields | undefined, parameters: unknown): State {
  const values = validate(fields ?? {}, parameters ?? {}) as Record<string, Setting>;
  for (const name in values) if (values[name] === null) delete values[name];
  return values;
}

export function telegramsOf({ target, frame }: Plan): string[] {
  const selection = selectionFrame(target);
  return (selection ? [selection, frame] : [frame]).map((bytes) => toHex(bytes, " "));
}

function prepared(command: WriteCommand, asked: State, state: State, now: string | undefined): State {
  const given = (command.prepare?.(asked, state, now) ?? asked) as State;
  if (command.fields && !Object.keys(given).length) {
    throw problem("nothing-to-set", { fields: Object.keys(command.fields).join(", ") });
  }
  const needed = [...Object.keys(given), ...(command.repeatedFields?.(given) ?? [])];
  const unknown = needed.find((name) => (given[name] ?? state[name] ?? null) === null);
  if (unknown) throw problem("value-unknown", { field: unknown });
  // Together with a new time it needs confirmation instead: the TMP-A's manual has such a telegram as its example.
  const past = "time" in given ? undefined : pastDueDate(given, state, state.time ?? now);
  if (past) throw problem("due-date-past", past);
  return given;
}

/** A meter stores its due-date value at 00:00 of the due date by its own clock, so today is too late. */
function pastDueDate({ nextDueDate }: State, state: State, time: Setting | undefined): Details | undefined {
  if (!nextDueDate || !time || nextDueDate === state.nextDueDate) return undefined;
  const date = String(nextDueDate);
  const today = String(time).slice(0, date.length);
  return date <= today ? { date, today } : undefined;
}

/** Of several consequences, the first gives the code, and the messages and details are joined. */
function confirmationFor(command: Command, given: State, state: State, { address }: Target): Notice | undefined {
  const counters = Object.keys(given).filter(isCounter);
  const spell = (values: State): string =>
    counters.map((name) => `${values[name] ?? "?"}${values.unit ? ` × ${values.unit}` : ""}`).join(", ");
  let notice = command.confirm && confirmation(command.confirm);
  if (counters.length) {
    notice = confirmation("overwrite-counter", { from: spell(state), to: spell({ ...state, ...given }) });
  }
  const past = pastDueDate(given, state, given.time);
  if (past) notice = joined(notice, confirmation("due-date-before-clock", past), past);
  if (typeof address === "string" || address < ADDRESS_TEST) return notice;
  return joined(notice, confirmation("to-all", { address }), { toAll: address });
}

function joined(first: Notice | undefined, second: Notice, details: Details): Notice {
  if (!first) return second;
  return { ...first, message: `${first.message} ${second.message}`, details: { ...first.details, ...details } };
}

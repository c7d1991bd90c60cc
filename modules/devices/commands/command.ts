// The three kinds of command. Each is described once, for validation, REST, the command line and the page.
import type { Fields } from "../../base/fields.js";
import type { Target } from "../../mbus/master/target.js";
import type { CommandContext } from "./context.js";
import type { ConfirmationCode, ProblemCode } from "./notices.js";
import type { MeterOutcome, OnProgress, State } from "./result.js";

interface CommandBase {
  readonly label: string;
  readonly fields?: Fields;
  readonly confirm?: ConfirmationCode;
}

/** Changes one meter, which is read before and after. `S` holds its state and its commands' parameters. */
export interface WriteCommand<S = State> extends CommandBase {
  /** The first version of the device that knows the command. */
  readonly since?: number;
  /** What the telegram has to repeat from the meter's readout unless it is given. */
  repeatedFields?(given: Partial<S>): readonly string[];
  /** Checks what a field's range cannot, and adds what has to be written along. `now` is the local time. */
  prepare?(given: Partial<S>, present: S, now: string | undefined): Partial<S>;
  /** The CI field and the data. `next` is the present state with the given values in it, `link` the A field. */
  send(next: S, given: Partial<S>, link: number): readonly number[];
  /** What the readout must show afterwards, if that is not simply the given values and all else as before. */
  expect?(next: S, after: S): State;
  readonly whileProtected?: boolean;
  /** The likely reason if the meter does not apply it. */
  readonly failureCode?: ProblemCode;
  /** It makes a reading jump without overwriting a counter. */
  readonly rescales?: boolean;
}

/** Sends one frame and shows the answer. It needs no readout, so it also reaches a meter that gives none. */
export interface FrameCommand<S = State> extends CommandBase {
  /** Overrides how the meter is addressed. */
  target?(given: S, present: S): Partial<Target>;
  frame(link: number, given: S): Uint8Array;
}

export type Command<S = State> = WriteCommand<S> | FrameCommand<S>;
export type Commands<S = State> = Readonly<Record<string, Command<S>>>;

/** Works on the whole bus, or goes to address 254 or 255 and thus to every meter. */
export interface BusCommand<G = State> extends CommandBase {
  readonly confirm: ConfirmationCode;
  /** Other meters would obey it too, so its device must be alone on the bus. */
  readonly alone?: boolean;
  /** It looks for meters that are not known yet, so by default it works at the usual baud rates too. */
  readonly scans?: boolean;
  /** Throws if the parameters do not fit each other or the known meters. */
  validate?(given: G, context: CommandContext): void;
  frame?(given: G): Uint8Array;
  /** For a command without a frame of its own, which searches the bus: what it would send to the known meters. */
  preview?(given: G, context: CommandContext): Uint8Array[];
  /** Sends, reads back and updates the meter list. */
  run(job: BusJob<G>): Promise<void>;
}

export type BusCommands = Readonly<Record<string, BusCommand>>;

export interface BusJob<G = State> {
  readonly context: CommandContext;
  readonly given: G;
  /** The rates to work at. */
  readonly bauds: readonly number[];
  /** Other devices may have obeyed. */
  readonly override: boolean;
  /** The command's own frame, if it has one. */
  readonly frame: Uint8Array;
  report(outcome: MeterOutcome): void;
  readonly onProgress: OnProgress;
}

/** A user's call of a command. */
export interface CommandRequest {
  readonly name: string;
  readonly parameters: unknown;
  readonly dryRun?: boolean | undefined;
  readonly confirm?: boolean | undefined;
  readonly override?: boolean | undefined;
  /** For a command to the whole bus: the rate to send it at, in place of those of the known meters. */
  readonly baud?: number | undefined;
}

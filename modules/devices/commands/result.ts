// What commands answer, alike over REST and on the command line.
import type { Details } from "../../base/failure.js";
import type { Fields } from "../../base/fields.js";

export type Setting = string | number | boolean | readonly string[] | null;
/** What a readout tells of a meter, under the names of the commands' fields. Null is "not in this telegram". */
export type State = Readonly<Record<string, Setting>>;

export interface Notice {
  /** Stable, so that the page can translate it. */
  readonly code: string;
  readonly message: string;
  readonly details?: Details | undefined;
}

export interface CommandInfo {
  readonly name: string;
  readonly label: string;
  /** An optional field that is left out stays as it is in the meter. */
  readonly fields: Fields;
  /** The fields' values at the last readout, to fill a form with. */
  readonly present: State;
  /** Counters and clocks at the last readout: to be shown, but never filled in, since they have moved on. */
  readonly running: State;
  /** The code of the confirmation that it always needs. A dry run also tells those that depend on the values. */
  readonly confirm?: string | undefined;
  /** It goes to every meter, so its answer lists what became of each. */
  readonly bus?: boolean | undefined;
  /** Refused while other devices are known on the bus, unless overridden. */
  readonly alone?: boolean | undefined;
}

export interface Check {
  readonly field: string;
  readonly wanted: Setting;
  readonly found: Setting;
  /** Null where the meter's telegram does not tell. */
  readonly ok: boolean | null;
}

export interface CommandProgress {
  /** `queued` is waiting for the bus; `reading` comes before a write and `verifying` after it. */
  readonly step: "queued" | "scanning" | "reading" | "writing" | "verifying";
  /** The completed share of this step from 0 to 1, where that is known. */
  readonly done: number | null;
}

export type OnProgress = (progress: CommandProgress) => void;

export interface CommandResult {
  /** The frames that were sent, or in a dry run would be, in hex. */
  readonly telegrams: readonly string[];
  /** What will happen, if the command needs `confirm`. */
  readonly confirmation?: Notice | undefined;
  readonly checks: readonly Check[];
  /** Nothing is known to have failed. */
  readonly ok: boolean;
  /** A readout has proved every change. */
  readonly verified: boolean;
  /** Why it is not ok; in a dry run, why it would be refused. */
  readonly problem?: Notice | undefined;
  /** The meter's answer in hex, where the command asks for one. */
  readonly answer?: string | undefined;
}

/** What a command for the whole bus did to one meter. */
export interface MeterOutcome {
  /** Its number in the meter list. */
  readonly number?: number | undefined;
  readonly secondary: string | null;
  /** Its primary address afterwards. */
  readonly primary: number | null;
  /** A failure's code. */
  readonly problem?: string | undefined;
  /** After a freeze: the counter at that moment. */
  readonly frozen?: { readonly value: number; readonly unit: string | null } | undefined;
}

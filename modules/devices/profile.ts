import type { Failure } from "../base/failure.js";
import type { RecordCursor } from "../mbus/records/cursor.js";
import type { Meaning } from "../mbus/records/meaning.js";
import type { Head } from "../mbus/records/reading.js";
import type { DataRecord, Labeller } from "../mbus/records/record.js";
import type { BusCommands, Commands } from "./commands/command.js";
import type { State } from "./commands/result.js";
import type { DeviceReadout } from "./device-readout.js";
import type { HeaderPattern } from "./header-pattern.js";

/** What a manual adds to the generic decoding and to the standard commands. `S` is the state that commands work on. */
export interface Profile<S = State> {
  /** For the command line. */
  readonly name: string;
  readonly model: string;
  readonly matches: HeaderPattern & { readonly versions: readonly number[] };
  /** Overrules `matches` where the header does not tell. */
  identifies?(readout: DeviceReadout): boolean | undefined;

  readonly statusFlags?: Labeller["statusFlags"];
  /** The rates to which it may fall back by itself. */
  readonly fallbackBauds?: readonly number[];
  /** The number of pulse inputs whose meters the user can describe: see channels.ts. */
  readonly pulseInputs?: number;
  /** What the manufacturer data and the status byte say. */
  details(readout: DeviceReadout): Record<string, unknown>;
  device?(readout: DeviceReadout): Head["device"];
  /** Why a telegram that is well formed is no reading. */
  fault?(readout: DeviceReadout): Failure | undefined;
  /** See Labeller. */
  label?(meaning: Meaning, cursor: RecordCursor, readout: DeviceReadout): void;
  amend?(record: DataRecord, cursor: RecordCursor, readout: DeviceReadout): void;

  /** What commands need to know beyond the standard state and the details. */
  state?(readout: DeviceReadout): State;
  /** In addition to the standard requests. */
  readonly commands: Commands<S>;
  readonly busCommands?: BusCommands;
}

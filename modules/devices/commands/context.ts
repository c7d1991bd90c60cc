import type { Bus } from "../../mbus/master/bus.js";
import type { Master } from "../../mbus/master/master.js";
import type { Target } from "../../mbus/master/target.js";
import type { Reading } from "../../mbus/records/reading.js";

/** A meter as it was last seen. */
export interface Meter {
  /** Its number in the meter list, if it is on one. */
  readonly number?: number | undefined;
  /** Rises, over all meters, with each reading. */
  readonly revision?: number;
  readonly target: Target;
  readonly secondary: string | null;
  readonly primary: number | null;
}

/** What a telegram may change about how a meter is reached. An empty one stands for an unknown primary address. */
export interface AddressChange {
  readonly primary?: number | undefined;
  /** F stands for a digit that is not known beforehand. */
  readonly id?: string | undefined;
  readonly baud?: number | undefined;
}

/** A meter with the reading that it has just given. */
export interface MeterReading {
  readonly meter: Meter;
  readonly reading: Reading;
}

/** Where commands run: with a meter list that follows them, or on the command line without one. */
export interface CommandContext {
  readonly bus: Bus;
  /** The local time to the nearest minute, as YYYY-MM-DDTHH:MM. */
  now(): string | undefined;
  meters(): Iterable<Meter>;
  lastReading(meter: Meter): Reading | undefined;
  /** Reads the meter where it is now: while a command waited for the bus, another may have moved it. */
  read(master: Master, meter: Meter): Promise<MeterReading>;
  /** The meter's counters are about to jump. */
  beforeCounterWrite(meter: Meter): void;
  /** The meter is about to move. If `found` never comes, after a power cut say, it is looked for at its next readout. */
  beforeAddressChange(meter: Meter, move: AddressChange): void;
  /**
   * The meter has given this readout, perhaps under another address or rate.
   * `shared` says that its primary address does not reach it alone.
   */
  acceptReadout(meter: Meter, readout: Uint8Array, baud: number, shared?: boolean): Reading;
}

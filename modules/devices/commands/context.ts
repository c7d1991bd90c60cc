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

/** What commands run against: a meter list, which is updated with their changes, or the command line without one. */
export interface CommandContext {
  readonly bus: Bus;
  /** The local time to the nearest minute, as YYYY-MM-DDTHH:MM. */
  now(): string | undefined;
  meters(): Iterable<Meter>;
  lastReading(meter: Meter): Reading | undefined;
  /** Reads the meter where it is now: while a command waited for the bus, another may have changed its address. */
  read(master: Master, meter: Meter): Promise<MeterReading>;
  /** Called before a write that changes the meter's counters. */
  beforeCounterWrite(meter: Meter): void;
  /** Called before the write. If `acceptReadout` never follows, as after a power cut, the next poll locates the meter. */
  beforeAddressChange(meter: Meter, change: AddressChange): void;
  /**
   * The meter has given this readout, perhaps under another address or rate.
   * `shared` says that its primary address does not reach it alone.
   */
  acceptReadout(meter: Meter, readout: Uint8Array, baud: number, shared?: boolean): Reading;
}

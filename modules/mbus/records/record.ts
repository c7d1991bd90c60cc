import type { Decimal } from "../../base/decimal.js";
import type { Failure } from "../../base/failure.js";
import type { RecordCursor, RecordFunction } from "./cursor.js";
import type { Meaning } from "./meaning.js";

/** A part of a record's header that a maker uses for something else. `code` is the manufacturer's VIFEs. */
export type Redefined = "storage" | "tariff" | "subunit" | "code";

export interface SeriesPoint {
  /** The meter's local time, or null if the telegram does not tell. */
  readonly date: string | null;
  readonly value: Decimal | null;
}

/** One value of a reading. docs/records.md explains each field. */
export interface DataRecord {
  /** Unique in the reading, made of a-z, 0-9 and _, and the same whatever the position, exponent or coding. */
  key: string;
  name: string;
  quantity: string;
  /** Where a VIFE changed the quantity, the one that the VIF named: the duration *of* a volume flow. */
  of?: string;
  /** A number, a text, the meter's local time, or null where the meter has no valid value. */
  value: Decimal | string | null;
  unit: string | null;
  function: RecordFunction;
  storage: number;
  tariff: number;
  subunit: number;
  qualifiers?: string[];
  /** The unit as the meter spells it, if it sends one in plain text. */
  unitText?: string;
  /** The error that the meter reports in place of a value. */
  problem?: string;
  /** The data bytes in wire order, where they hold no valid value. */
  raw?: string;
  /** A device profile's code for what the record is. */
  label?: string;
  /** What it measures, where the user has said so for one input of a pulse counter. */
  medium?: string;
  headline: boolean;
  /** A total that accumulates. */
  counter: boolean;
  /** The value at which a counter starts again from zero, if known. */
  rollover?: Decimal;
  /** The parts of its header that `quantity` and `qualifiers` explain. A redefined storage is a present value. */
  redefined?: Redefined[];
  /** The names of the bits that are set in a record of error flags. */
  flags?: string[];
  /** A compact profile's points, decoded as they are walked. In JSON it is an array. */
  series?: Iterable<SeriesPoint>;
  /** What the meter sent, where the user has overridden it. */
  original?: Pick<DataRecord, "name" | "value" | "unit">;
}

/** What the user has set for single records. It is applied last, and also to a telegram without a header. */
export interface RecordOverrides {
  /** The keys of the records that `apply` may make headlines. */
  readonly headlineKeys: readonly string[];
  apply(record: DataRecord): void;
}

/** What a device profile adds to the generic decoding of one readout. */
export interface Labeller {
  readonly model?: string;
  /** The meter's own names for status bits 2 to 7, by bit number. Null hides a bit. */
  readonly statusFlags?: Readonly<Record<number, string | null>>;
  /** Why a telegram that is well formed is no reading. */
  readonly error?: Failure;
  /** Further members of the reading, such as `details` and `device`. They may replace `medium`. */
  members?(): object;
  /**
   * Corrects what a record means, before its key is made and the headlines are chosen.
   * Runs for every record of every walk, so it should neither allocate nor count its calls.
   */
  label?(meaning: Meaning, cursor: RecordCursor): void;
  /** Like `label`, but after the key is made, which therefore stays. */
  correct?(meaning: Meaning, cursor: RecordCursor): void;
  /** Whether `correct` may turn a stored value into a present one. */
  readonly redefinesStorage?: boolean;
  /** Corrects a record's value, name or rollover. Runs only for the records that a caller asks for. */
  amend?(record: DataRecord, cursor: RecordCursor): void;
}

import { frozen } from "../../base/frozen.js";
import type { RecordCursor } from "./cursor.js";
import { Structure } from "./telegram.js";
import { findRow } from "./vif.js";

// What a combinable VIFE does to its record.
export const NOTHING = 0;
/** The meter has no value. The row's words name the reason. */
export const PROBLEM = 1;
/** A register of the quantity itself. The argument orders such registers. */
export const REGISTER = 2;
/** One phase of the quantity. The argument is its number. */
export const PHASE = 3;
/** The same quantity and unit, but not the meter's present reading of it. */
export const ASIDE = 4;
/** The argument is appended to the unit. */
export const RATE = 5;
export const PULSE_WEIGHT = 6;
export const RATIO = 7;
export const INTEGRAL = 8;
export const COUNT = 9;
export const TIME_OF = 10;
/** In seconds, minutes, hours or days by the code's last two bits. */
export const DURATION_OF = 11;
/** The data are a structure, and the argument is its quantity. */
export const STRUCTURED = 12;
/** The argument is the exponent of the row's first code. */
export const FACTOR = 13;
export const OFFSET = 14;
export const NON_METRIC = 15;
export const AS_UNSIGNED = 16;
export const RESERVED = 17;
/** What a master asks the meter to do with the record. */
export const ACTION = 18;

/** The next VIFE is from the second table, whose rows start here. */
const VIFE_EXTENSION = 0x7c;
const SECOND_TABLE = 0x100;
/** The codes that report errors in an answer name actions in a request. */
const ACTION_TABLE = 0x200;
const LAST_ACTION = 0x0f;
/** All that follows is the manufacturer's. */
export const VIFE_MANUFACTURER = 0x7f;
/** Reserved to open a further table, as FB and FD do. */
const VIF_FUTURE_TABLE = 0x6f;

/** The members of a row, from its index. */
export const WORDS = 1;
export const EFFECT = 2;
export const ARGUMENT = 3;
const WIDTH = 4;

/** The combinable VIFEs of EN 13757-3, laid out like the VIF table. The words become qualifiers. */
// biome-ignore format: a table
export const VIFE_ROWS = frozen<readonly (string | number)[]>([
  0x00, "", NOTHING, 0,
  0x01, "too_many_difes", PROBLEM, 0,
  0x02, "storage_not_implemented", PROBLEM, 0,
  0x03, "subunit_not_implemented", PROBLEM, 0,
  0x04, "tariff_not_implemented", PROBLEM, 0,
  0x05, "function_not_implemented", PROBLEM, 0,
  0x06, "data_class_not_implemented", PROBLEM, 0,
  0x07, "data_size_not_implemented", PROBLEM, 0,
  0x08, "reserved_error", PROBLEM, 0,
  0x0b, "too_many_vifes", PROBLEM, 0,
  0x0c, "illegal_vif_group", PROBLEM, 0,
  0x0d, "illegal_vif_exponent", PROBLEM, 0,
  0x0e, "vif_dif_mismatch", PROBLEM, 0,
  0x0f, "action_not_implemented", PROBLEM, 0,
  0x10, "", RESERVED, 0,
  0x12, "average", ASIDE, 0,
  0x13, "inverse", STRUCTURED, "compact_profile",
  0x14, "relative_deviation", ASIDE, 0,
  0x15, "no_data", PROBLEM, 0,
  0x16, "overflow", PROBLEM, 0,
  0x17, "underflow", PROBLEM, 0,
  0x18, "data_error", PROBLEM, 0,
  0x19, "reserved_error", PROBLEM, 0,
  0x1c, "premature_end", PROBLEM, 0,
  0x1d, "standard_content", ASIDE, 0,
  0x1e, "with_registers", STRUCTURED, "compact_profile",
  0x1f, "", STRUCTURED, "compact_profile",
  0x20, "per_second", RATE, "/s",
  0x21, "per_minute", RATE, "/min",
  0x22, "per_hour", RATE, "/h",
  0x23, "per_day", RATE, "/d",
  0x24, "per_week", RATE, "/week",
  0x25, "per_month", RATE, "/month",
  0x26, "per_year", RATE, "/year",
  0x27, "per_measurement", RATIO, "/measurement",
  0x28, "input_0", PULSE_WEIGHT, "/pulse",
  0x29, "input_1", PULSE_WEIGHT, "/pulse",
  0x2a, "output_0", PULSE_WEIGHT, "/pulse",
  0x2b, "output_1", PULSE_WEIGHT, "/pulse",
  0x2c, "per_litre", RATIO, "/L",
  0x2d, "per_cubic_metre", RATIO, "/m³",
  0x2e, "per_kilogram", RATIO, "/kg",
  0x2f, "per_kelvin", RATIO, "/K",
  0x30, "per_kilowatt_hour", RATIO, "/kWh",
  0x31, "per_gigajoule", RATIO, "/GJ",
  0x32, "per_kilowatt", RATIO, "/kW",
  0x33, "per_kelvin_litre", RATIO, "/(K·L)",
  0x34, "per_volt", RATIO, "/V",
  0x35, "per_ampere", RATIO, "/A",
  0x36, "", INTEGRAL, "·s",
  0x37, "per_volt", INTEGRAL, "·s/V",
  0x38, "per_ampere", INTEGRAL, "·s/A",
  0x39, "start", TIME_OF, 0,
  0x3a, "uncorrected", REGISTER, 8,
  0x3b, "forward", REGISTER, 1,
  0x3c, "backward", REGISTER, 2,
  0x3d, "", NON_METRIC, 0,
  0x3e, "base_conditions", REGISTER, 4,
  0x3f, "", STRUCTURED, "obis_code",
  0x40, "lower_limit", ASIDE, 0,
  0x41, "below_limit", COUNT, 0,
  0x42, "below_limit first begin", TIME_OF, 0,
  0x43, "below_limit first end", TIME_OF, 0,
  0x44, "", RESERVED, 0,
  0x46, "below_limit last begin", TIME_OF, 0,
  0x47, "below_limit last end", TIME_OF, 0,
  0x48, "upper_limit", ASIDE, 0,
  0x49, "above_limit", COUNT, 0,
  0x4a, "above_limit first begin", TIME_OF, 0,
  0x4b, "above_limit first end", TIME_OF, 0,
  0x4c, "", RESERVED, 0,
  0x4e, "above_limit last begin", TIME_OF, 0,
  0x4f, "above_limit last end", TIME_OF, 0,
  0x50, "below_limit first", DURATION_OF, 0,
  0x54, "below_limit last", DURATION_OF, 0,
  0x58, "above_limit first", DURATION_OF, 0,
  0x5c, "above_limit last", DURATION_OF, 0,
  0x60, "first", DURATION_OF, 0,
  0x64, "last", DURATION_OF, 0,
  0x68, "below_limit", ASIDE, 0,
  0x69, "leakage", ASIDE, 0,
  0x6a, "first begin", TIME_OF, 0,
  0x6b, "first end", TIME_OF, 0,
  0x6c, "above_limit", ASIDE, 0,
  0x6d, "overflow", ASIDE, 0,
  0x6e, "last begin", TIME_OF, 0,
  0x6f, "last end", TIME_OF, 0,
  0x70, "", FACTOR, -6,
  0x78, "offset", OFFSET, -3,
  0x7c, "", RESERVED, 0,
  0x7d, "", FACTOR, 3,
  0x7e, "future", ASIDE, 0,

  SECOND_TABLE | 0x00, "", RESERVED, 0,
  SECOND_TABLE | 0x01, "l1", PHASE, 1,
  SECOND_TABLE | 0x02, "l2", PHASE, 2,
  SECOND_TABLE | 0x03, "l3", PHASE, 3,
  SECOND_TABLE | 0x04, "neutral", ASIDE, 0,
  SECOND_TABLE | 0x05, "l1_l2", ASIDE, 0,
  SECOND_TABLE | 0x06, "l2_l3", ASIDE, 0,
  SECOND_TABLE | 0x07, "l3_l1", ASIDE, 0,
  SECOND_TABLE | 0x08, "quadrant_1", REGISTER, 16,
  SECOND_TABLE | 0x09, "quadrant_2", REGISTER, 17,
  SECOND_TABLE | 0x0a, "quadrant_3", REGISTER, 18,
  SECOND_TABLE | 0x0b, "quadrant_4", REGISTER, 19,
  SECOND_TABLE | 0x0c, "net", REGISTER, 12,
  SECOND_TABLE | 0x0d, "", RESERVED, 0,
  SECOND_TABLE | 0x10, "absolute", REGISTER, 3,
  SECOND_TABLE | 0x11, "", AS_UNSIGNED, 0,
  SECOND_TABLE | 0x13, "to_meter", ASIDE, 0,
  SECOND_TABLE | 0x14, "from_meter", ASIDE, 0,
  SECOND_TABLE | 0x15, "", RESERVED, 0,

  ACTION_TABLE | 0x00, "write", ACTION, 0,
  ACTION_TABLE | 0x01, "add", ACTION, 0,
  ACTION_TABLE | 0x02, "subtract", ACTION, 0,
  ACTION_TABLE | 0x03, "set_bits", ACTION, 0,
  ACTION_TABLE | 0x04, "mask_bits", ACTION, 0,
  ACTION_TABLE | 0x05, "toggle_bits", ACTION, 0,
  ACTION_TABLE | 0x06, "clear_bits", ACTION, 0,
  ACTION_TABLE | 0x07, "clear", ACTION, 0,
  ACTION_TABLE | 0x08, "add_entry", ACTION, 0,
  ACTION_TABLE | 0x09, "delete_entry", ACTION, 0,
  ACTION_TABLE | 0x0a, "delayed_action", ACTION, 0,
  ACTION_TABLE | 0x0b, "freeze", ACTION, 0,
  ACTION_TABLE | 0x0c, "add_to_readout", ACTION, 0,
  ACTION_TABLE | 0x0d, "delete_from_readout", ACTION, 0,
  ACTION_TABLE | 0x0e, "", RESERVED, 0,
]);

/** Whether none of a record's VIFEs is combinable: after FF, also behind FB or FD, and after EF. */
export function hasOwnVifes({ vif }: RecordCursor): boolean {
  return (vif & 0x7f) === VIFE_MANUFACTURER || vif === VIF_FUTURE_TABLE;
}

/** The code of the VIFE at an offset. */
export function vifeAt(cursor: RecordCursor, offset: number): number {
  if (hasOwnVifes(cursor)) return VIFE_MANUFACTURER;
  const code = cursor.bytes[offset]! & 0x7f;
  if (code <= LAST_ACTION && cursor.telegram.structure === Structure.request) return ACTION_TABLE | code;
  const extended = code === VIFE_EXTENSION && offset + 1 < cursor.vifeEnd;
  return extended ? SECOND_TABLE | (cursor.bytes[offset + 1]! & 0x7f) : code;
}

export function vifeLength(code: number): number {
  return code & SECOND_TABLE ? 2 : 1;
}

/** The index of the row that holds a code. */
export function vifeRow(code: number): number {
  return findRow(VIFE_ROWS, WIDTH, code);
}

/** The problem that a record error code reports, if it reports one. */
export function problemOf(code: number): string | undefined {
  const row = vifeRow(code);
  return VIFE_ROWS[row + EFFECT] === PROBLEM ? (VIFE_ROWS[row + WORDS] as string) : undefined;
}

/** The words of the rows that report a problem, or of all other rows, with repeats. */
export function vifeWords(problems: boolean): string[] {
  const words: string[] = [];
  for (let row = 0; row < VIFE_ROWS.length; row += WIDTH) {
    const text = VIFE_ROWS[row + WORDS] as string;
    const effect = VIFE_ROWS[row + EFFECT];
    if (text && effect !== ACTION && (effect === PROBLEM) === problems) words.push(...text.split(" "));
  }
  return words;
}

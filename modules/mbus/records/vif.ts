import { frozen } from "../../base/frozen.js";
import { FB_TABLE as FB, FD_TABLE as FD, FD_FD_TABLE as FD_FD, FIXED_TABLE as FIXED, NO_VIF } from "./cursor.js";

// How the data of a record are read.
/** A signed number whose exponent rises with the code. */
export const MEASURED = 0;
/** The same, and it accumulates. */
export const TOTAL = 1;
/** Seconds, minutes, hours or days by the code. The row's scale is the step at which it starts. */
export const DURATION = 2;
/** A duration in the row's unit, or in years by the row's second code. */
export const LONG_DURATION = 3;
/** Flags, addresses, counts and settings. */
export const UNSIGNED = 4;
/** Unsigned, and hex digits are allowed in BCD. */
export const IDENTIFIER = 5;
export const TIME_POINT = 6;
/** A number of unknown meaning, given as it is sent. */
export const RAW = 7;
/** Bytes in wire order. */
export const CONTAINER = 8;
export const UNSIGNED_TOTAL = 9;

/** The members of a row, from its index. */
export const QUANTITY = 1;
export const UNIT = 2;
export const KIND = 3;
export const SCALE = 4;
const WIDTH = 5;

/**
 * The value information of EN 13757-3 and the units of the fixed structure of EN 1434-3. A row holds from its code
 * up to the next row's, and its scale is the exponent of its first code. Flat, because an array costs flash.
 */
// biome-ignore format: a table
export const VIF_ROWS = frozen<readonly (string | number | null)[]>([
  0x00, "energy", "kWh", TOTAL, -6,
  0x08, "energy", "MJ", TOTAL, -6,
  0x10, "volume", "m³", TOTAL, -6,
  0x18, "mass", "kg", TOTAL, -3,
  0x20, "on_time", "s", DURATION, 0,
  0x24, "operating_time", "s", DURATION, 0,
  0x28, "power", "W", MEASURED, -3,
  0x30, "power", "MJ/h", MEASURED, -6,
  0x38, "volume_flow", "m³/h", MEASURED, -6,
  0x40, "volume_flow", "m³/min", MEASURED, -7,
  0x48, "volume_flow", "m³/s", MEASURED, -9,
  0x50, "mass_flow", "kg/h", MEASURED, -3,
  0x58, "flow_temperature", "°C", MEASURED, -3,
  0x5c, "return_temperature", "°C", MEASURED, -3,
  0x60, "temperature_difference", "K", MEASURED, -3,
  0x64, "external_temperature", "°C", MEASURED, -3,
  0x68, "pressure", "bar", MEASURED, -3,
  0x6c, "date", null, TIME_POINT, 0,
  0x6d, "date_time", null, TIME_POINT, 0,
  0x6e, "hca_units", null, TOTAL, 0,
  0x6f, "unknown", null, RAW, 0,
  0x70, "averaging_duration", "s", DURATION, 0,
  0x74, "actuality_duration", "s", DURATION, 0,
  0x78, "fabrication_number", null, IDENTIFIER, 0,
  0x79, "identification", null, IDENTIFIER, 0,
  0x7a, "bus_address", null, UNSIGNED, 0,
  0x7b, "unknown", null, RAW, 0,
  0x7c, "custom", null, MEASURED, 0,
  0x7d, "unknown", null, RAW, 0,
  0x7e, "any", null, RAW, 0,
  0x7f, "manufacturer_specific", null, RAW, 0,

  FB | 0x00, "energy", "kWh", TOTAL, 2,
  FB | 0x02, "reactive_energy", "kvarh", TOTAL, 0,
  FB | 0x04, "apparent_energy", "kVAh", TOTAL, 0,
  FB | 0x06, "unknown", null, RAW, 0,
  FB | 0x08, "energy", "MJ", TOTAL, 2,
  FB | 0x0a, "unknown", null, RAW, 0,
  FB | 0x0c, "energy", "Mcal", TOTAL, -1,
  FB | 0x10, "volume", "m³", TOTAL, 2,
  FB | 0x12, "unknown", null, RAW, 0,
  FB | 0x14, "reactive_power", "var", MEASURED, 0,
  FB | 0x18, "mass", "kg", TOTAL, 5,
  FB | 0x1a, "relative_humidity", "%", MEASURED, -1,
  FB | 0x1c, "unknown", null, RAW, 0,
  FB | 0x20, "volume", "ft³", TOTAL, 0,
  FB | 0x21, "volume", "ft³", TOTAL, -1,
  FB | 0x22, "volume", "gal", TOTAL, -1,
  FB | 0x24, "volume_flow", "gal/min", MEASURED, -3,
  FB | 0x25, "volume_flow", "gal/min", MEASURED, 0,
  FB | 0x26, "volume_flow", "gal/h", MEASURED, 0,
  FB | 0x27, "unknown", null, RAW, 0,
  FB | 0x28, "power", "W", MEASURED, 5,
  FB | 0x2a, "phase_angle_voltage", "°", MEASURED, -1,
  FB | 0x2b, "phase_angle_current", "°", MEASURED, -1,
  FB | 0x2c, "frequency", "Hz", MEASURED, -3,
  FB | 0x30, "power", "MJ/h", MEASURED, 2,
  FB | 0x32, "unknown", null, RAW, 0,
  FB | 0x34, "apparent_power", "VA", MEASURED, 0,
  FB | 0x38, "unknown", null, RAW, 0,
  FB | 0x58, "flow_temperature", "°F", MEASURED, -3,
  FB | 0x5c, "return_temperature", "°F", MEASURED, -3,
  FB | 0x60, "temperature_difference", "Δ°F", MEASURED, -3,
  FB | 0x64, "external_temperature", "°F", MEASURED, -3,
  FB | 0x68, "rating_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x69, "thermal_output_rating", "W", UNSIGNED, 0,
  FB | 0x6a, "coupling_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x6b, "room_coupling_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x6c, "heater_coupling_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x6d, "low_temperature_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x6e, "display_factor", "2⁻¹²", UNSIGNED, 0,
  FB | 0x6f, "unknown", null, RAW, 0,
  FB | 0x70, "temperature_limit", "°F", MEASURED, -3,
  FB | 0x74, "temperature_limit", "°C", MEASURED, -3,
  FB | 0x78, "cumulative_maximum_power", "W", MEASURED, -3,

  FD | 0x00, "credit", null, MEASURED, -3,
  FD | 0x04, "debit", null, MEASURED, -3,
  FD | 0x08, "access_number", null, UNSIGNED, 0,
  FD | 0x09, "medium", null, UNSIGNED, 0,
  FD | 0x0a, "manufacturer", null, UNSIGNED, 0,
  FD | 0x0b, "parameter_set", null, IDENTIFIER, 0,
  FD | 0x0c, "model_version", null, IDENTIFIER, 0,
  FD | 0x0d, "hardware_version", null, IDENTIFIER, 0,
  FD | 0x0e, "firmware_version", null, IDENTIFIER, 0,
  FD | 0x0f, "software_version", null, IDENTIFIER, 0,
  FD | 0x10, "customer_location", null, IDENTIFIER, 0,
  FD | 0x11, "customer", null, IDENTIFIER, 0,
  FD | 0x12, "access_code_user", null, IDENTIFIER, 0,
  FD | 0x13, "access_code_operator", null, IDENTIFIER, 0,
  FD | 0x14, "access_code_system_operator", null, IDENTIFIER, 0,
  FD | 0x15, "access_code_developer", null, IDENTIFIER, 0,
  FD | 0x16, "password", null, IDENTIFIER, 0,
  FD | 0x17, "error_flags", null, IDENTIFIER, 0,
  FD | 0x18, "error_mask", null, IDENTIFIER, 0,
  FD | 0x19, "security_key", null, IDENTIFIER, 0,
  FD | 0x1a, "digital_output", null, UNSIGNED, 0,
  FD | 0x1b, "digital_input", null, UNSIGNED, 0,
  FD | 0x1c, "baud_rate", "Bd", UNSIGNED, 0,
  FD | 0x1d, "response_delay", "bit times", UNSIGNED, 0,
  FD | 0x1e, "retries", null, UNSIGNED, 0,
  FD | 0x1f, "remote_control", null, UNSIGNED, 0,
  FD | 0x20, "first_storage_number", null, UNSIGNED, 0,
  FD | 0x21, "last_storage_number", null, UNSIGNED, 0,
  FD | 0x22, "storage_block_size", null, UNSIGNED, 0,
  FD | 0x23, "tariff_descriptor", null, UNSIGNED, 0,
  FD | 0x24, "storage_interval", "s", DURATION, 0,
  FD | 0x28, "storage_interval", "month", LONG_DURATION, 0,
  FD | 0x2a, "operator_data", null, IDENTIFIER, 0,
  FD | 0x2b, "time_point_second", "s", UNSIGNED, 0,
  FD | 0x2c, "time_since_readout", "s", DURATION, 0,
  FD | 0x30, "tariff_start", null, TIME_POINT, 0,
  FD | 0x31, "tariff_duration", "s", DURATION, 1,
  FD | 0x34, "tariff_period", "s", DURATION, 0,
  FD | 0x38, "tariff_period", "month", LONG_DURATION, 0,
  FD | 0x3a, "dimensionless", null, MEASURED, 0,
  FD | 0x3b, "wireless_container", null, CONTAINER, 0,
  FD | 0x3c, "transmission_period", "s", DURATION, 0,
  FD | 0x40, "voltage", "V", MEASURED, -9,
  FD | 0x50, "current", "A", MEASURED, -12,
  FD | 0x60, "reset_counter", null, UNSIGNED, 0,
  FD | 0x61, "cumulation_counter", null, UNSIGNED_TOTAL, 0,
  FD | 0x62, "control_signal", null, UNSIGNED, 0,
  FD | 0x63, "day_of_week", null, UNSIGNED, 0,
  FD | 0x64, "week_number", null, UNSIGNED, 0,
  FD | 0x65, "day_change", null, TIME_POINT, 0,
  FD | 0x66, "parameter_activation", null, UNSIGNED, 0,
  FD | 0x67, "supplier_information", null, IDENTIFIER, 0,
  FD | 0x68, "time_since_cumulation", "s", DURATION, 2,
  FD | 0x6a, "time_since_cumulation", "month", LONG_DURATION, 0,
  FD | 0x6c, "battery_operating_time", "s", DURATION, 2,
  FD | 0x6e, "battery_operating_time", "month", LONG_DURATION, 0,
  FD | 0x70, "battery_change", null, TIME_POINT, 0,
  FD | 0x71, "signal_strength", "dBm", MEASURED, 0,
  FD | 0x72, "daylight_saving", null, CONTAINER, 0,
  FD | 0x73, "listening_window", null, CONTAINER, 0,
  FD | 0x74, "battery_remaining", "d", LONG_DURATION, 0,
  FD | 0x75, "stop_counter", null, UNSIGNED, 0,
  FD | 0x76, "manufacturer_container", null, CONTAINER, 0,
  FD | 0x77, "unknown", null, RAW, 0,

  FD_FD | 0x00, "selected_application", null, UNSIGNED, 0,
  FD_FD | 0x01, "unknown", null, RAW, 0,
  FD_FD | 0x02, "battery_remaining", "month", LONG_DURATION, 0,
  FD_FD | 0x04, "unknown", null, RAW, 0,

  FIXED | 0x00, "time_counter", "h,m,s", RAW, 0,
  FIXED | 0x01, "date_counter", "D,M,Y", RAW, 0,
  FIXED | 0x02, "energy", "kWh", TOTAL, -3,
  FIXED | 0x0b, "energy", "MJ", TOTAL, -3,
  FIXED | 0x14, "power", "W", MEASURED, 0,
  FIXED | 0x1d, "power", "MJ/h", MEASURED, -3,
  FIXED | 0x26, "volume", "m³", TOTAL, -6,
  FIXED | 0x2f, "volume_flow", "m³/h", MEASURED, -6,
  FIXED | 0x38, "temperature", "°C", MEASURED, -3,
  FIXED | 0x39, "hca_units", null, TOTAL, 0,
  FIXED | 0x3a, "unknown", null, RAW, 0,
  FIXED | 0x3f, "dimensionless", null, RAW, 0,

  NO_VIF, "manufacturer_data", null, CONTAINER, 0,
]);

const PRIMARY_CODES = 0x80;
/** Most records have a primary VIF, and this saves them the search. */
const PRIMARY_ROWS = frozen(Array.from({ length: PRIMARY_CODES }, (_, code) => findRow(VIF_ROWS, WIDTH, code)));

/** The index of the row that holds a code. */
export function vifRow(code: number): number {
  return code < PRIMARY_CODES ? PRIMARY_ROWS[code]! : findRow(VIF_ROWS, WIDTH, code);
}

/** Searches a flat table whose rows start with ascending codes. */
export function findRow(rows: readonly unknown[], width: number, code: number): number {
  let low = 0;
  let high = rows.length / width - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((rows[middle * width] as number) <= code) low = middle;
    else high = middle - 1;
  }
  return low * width;
}

/** Every quantity that a VIF names, with repeats. */
export function vifQuantities(): string[] {
  return VIF_ROWS.filter((_, index) => index % WIDTH === QUANTITY) as string[];
}

import { lookUp, translated } from "../locale/language.js";
import { term } from "./terms.js";

/** The names that makers' conventions give to error bits. */
export const ERROR_FLAGS = translated({
  no_supply_voltage: ["No supply voltage", "Keine Versorgungsspannung"],
  battery_low: ["Battery low", "Batterie schwach"],
  external_alarm: ["External alarm", "Externer Alarm"],
  t1_above_range: ["Sensor t1 too high or disconnected", "Fühler t1 zu hoch oder unterbrochen"],
  t2_above_range: ["Sensor t2 too high or disconnected", "Fühler t2 zu hoch oder unterbrochen"],
  t1_below_range: ["Sensor t1 too low or short-circuited", "Fühler t1 zu niedrig oder kurzgeschlossen"],
  t2_below_range: ["Sensor t2 too low or short-circuited", "Fühler t2 zu niedrig oder kurzgeschlossen"],
  invalid_temperature_difference: ["Invalid temperature difference", "Ungültige Temperaturdifferenz"],
  air_in_flow_sensor: ["Air in the flow sensor", "Luft im Durchflusssensor"],
  wrong_flow_direction: ["Wrong flow direction", "Falsche Durchflussrichtung"],
  flow_too_high: ["Flow too high", "Durchfluss zu hoch"],
  input_a_leak: ["Leak at input A", "Leckage an Eingang A"],
  input_b_leak: ["Leak at input B", "Leckage an Eingang B"],
  input_a_alarm: ["Alarm at input A", "Alarm an Eingang A"],
  input_b_alarm: ["Alarm at input B", "Alarm an Eingang B"],
});

export function errorFlagText(flag: string): string {
  return lookUp(ERROR_FLAGS, flag) ?? (flag.startsWith("bit_") ? flag.replace("bit_", "Bit ") : term(flag));
}

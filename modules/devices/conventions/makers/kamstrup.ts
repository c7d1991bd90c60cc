import { frozen } from "../../../base/frozen.js";
import { BACKWARD, type Convention, ENERGY, HEAT_AND_COOLING } from "../convention.js";

/** The info code's bits, from the technical description of the MULTICAL 403, section 7.7.1. */
const INFO_CODE = frozen([
  "no_supply_voltage",
  "battery_low",
  "external_alarm",
  "t1_above_range",
  "t2_above_range",
  "t1_below_range",
  "t2_below_range",
  "invalid_temperature_difference",
  "air_in_flow_sensor",
  "wrong_flow_direction",
  "",
  "flow_too_high",
  "input_a_leak",
  "input_b_leak",
  "input_a_alarm",
  "input_b_alarm",
]);

/** A MULTICAL that is set up for heat or for cooling alone. */
export const KAMSTRUP = frozen<Convention>({
  manufacturer: "KAM",
  media: ["heat", "heat_inlet", "cooling", "cooling_inlet"],
  ownRecords: {
    // The registers E8 and E9.
    7: { is: "volume_times_flow_temperature" },
    8: { is: "volume_times_return_temperature" },
    34: { is: "error_flags", flags: INFO_CODE },
  },
  rules: [{ quantities: ENERGY, register: BACKWARD, adds: "cooling" }],
});

export const KAMSTRUP_COMBINED = frozen<Convention>({
  ...KAMSTRUP,
  media: HEAT_AND_COOLING,
  rules: [
    ...KAMSTRUP.rules!,
    { quantities: ENERGY, register: 0, tariff: 0, subunit: 0, when: (_, { plain }) => plain, adds: "heating" },
  ],
});

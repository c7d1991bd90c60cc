const NO_DATE = "libmbus prints an unset or invalid time as a date";
const NO_DIGITS = "libmbus makes a number of BCD with digits above 9";
const IS_DURATION = "the VIFE makes it a duration, and libmbus keeps the VIF's unit";
const IS_TIME = "the VIFE makes it a point in time, and libmbus scales its bits like the VIF's quantity";

/** By telegram and record: the right value, and why libmbus has another. */
export const LIBMBUS_ERRORS = {
  abb_f95: { 2: [null, NO_DIGITS], 3: [null, NO_DIGITS] },
  engelmann_sensostar2c: { 13: ["0.1 m³/pulse", "VIFE 28 makes it a pulse's weight, and libmbus calls it a volume"] },
  "landis+gyr_ultraheat_t230": {
    19: [null, IS_TIME],
    20: [null, IS_TIME],
    21: ["2011-08-26T20:50", IS_TIME],
    22: ["2011-08-09T11:43", IS_TIME],
    32: ["--01-01T00:00", "year 127 means every year, and libmbus prints it as one year"],
  },
  manual_frame2: { 1: ["0.135 m³", "unit 3E is the first counter's, for a stored value, and libmbus gives no unit"] },
  "REL-Relay-Padpuls2": { 1: [null, NO_DATE] },
  SEN_Pollustat: { 12: ["11582321 s", IS_DURATION], 13: ["756 s", IS_DURATION] },
  sen_pollutherm: { 2: ["302", "libmbus drops a record whose VIF it does not know"] },
  siemens_water: { 3: [null, NO_DATE] },
  siemens_wfh21: { 3: [null, NO_DATE] },
};

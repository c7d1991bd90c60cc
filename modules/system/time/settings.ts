import { Failure } from "../../base/failure.js";
import type { Values } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { PIN_FIELD } from "../../logger/wiring.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";

const TIME_FIELDS = frozen({
  ntp: { type: "boolean", default: true, label: "Take the time from an NTP server" },
  ntpServer: {
    type: "text",
    maxLength: 100,
    pattern: "[A-Za-z0-9.-]+(?::\\d{1,5})?",
    expected: "a host name or an IPv4 address, with or without :port",
    optional: true,
    label: "NTP server, instead of the board's default",
  },
  rtc: { type: "choice", choices: ["none", "ds3231", "ds1307", "pcf8563"], default: "none", label: "I²C clock chip" },
  sdaPin: { ...PIN_FIELD, label: "Its SDA pin" },
  sclPin: { ...PIN_FIELD, label: "Its SCL pin" },
});

export const TIME_SECTION: Section<typeof TIME_FIELDS> = frozen({
  name: "time",
  key: KEY.timeSettings,
  fields: TIME_FIELDS,
  check: checkTime,
});

function checkTime({ rtc, sdaPin, sclPin, ntpServer }: Values<typeof TIME_FIELDS>): void {
  const port = Number(ntpServer?.split(":")[1] ?? 1);
  if (port < 1 || port > 0xffff) {
    throw new Failure("invalid-time-source", 'The port in "ntpServer" must be from 1 to 65535.', {
      field: "ntpServer",
    });
  }
  if (rtc !== "none" && (sdaPin === null || sclPin === null || sdaPin === sclPin)) {
    throw new Failure("invalid-time-source", 'A clock chip needs two different pins as "sdaPin" and "sclPin".', {
      field: "sdaPin",
    });
  }
}

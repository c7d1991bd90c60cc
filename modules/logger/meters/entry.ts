import { Failure } from "../../base/failure.js";
import { isRecord, type Values, validate } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { CHANNELS_FIELD } from "../../devices/channels.js";
import type { AddressChange } from "../../devices/commands/context.js";
import { KEY_FIELD, OVERRIDES_FIELD } from "../../devices/overrides.js";
import { ADDRESS_TEST, MAX_PRIMARY_ADDRESS } from "../../mbus/link/frames.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import { BAUD_RATES, parseAddress } from "../../mbus/master/target.js";

export const MAX_METERS = 250;
/** The length of an array that is indexed by meter number. */
export const NUMBER_LIMIT = MAX_METERS + 1;
export const NUMBER_FIELD = frozen({ type: "integer", min: 1, max: MAX_METERS, optional: true });

/** What the user decides about a meter. */
export const METER_FIELDS = frozen({
  name: { type: "text", maxLength: 48, default: "", label: "Name" },
  address: { type: "text", maxLength: 24, label: "Primary address, id or secondary address" },
  baud: { type: "choice", choices: BAUD_RATES, default: 2400, label: "Baud rate" },
  interval: { type: "integer", min: 10, max: 86400, unit: "s", default: 3600, label: "Interval" },
  timeout: { type: "integer", min: 50, max: 10000, unit: "ms", optional: true, label: "Timeout" },
  key: {
    type: "text",
    maxLength: 47,
    pattern: "(?:[0-9A-Fa-f]{2} ?){16}",
    expected: "32 hex digits",
    optional: true,
    secret: true,
    label: "AES key",
  },
  extraRequest: {
    type: "text",
    maxLength: 96,
    pattern: "(?:[0-9A-Fa-f]{2} ?)+",
    expected: "a CI field and its data in hex, such as 50 10",
    optional: true,
    label: "Extra request",
  },
  extraRequestInstead: { type: "boolean", default: false, label: "Send the extra request in place of REQ_UD2" },
  furtherRequests: {
    type: "text",
    maxLength: 96,
    pattern: "none|(?:[0-9A-Fa-f]{2} ?)+(?:, ?(?:[0-9A-Fa-f]{2} ?)+){0,7}",
    expected: "up to 8 requests in hex with commas between them, such as 50 01, 50 02, or none",
    optional: true,
    label: "Requests for further values",
  },
  wakeUp: { type: "boolean", default: false, label: "Wake an optical interface first" },
  msbFirst: { type: "boolean", default: false, label: "Select in mode 2" },
  fabricationNumber: {
    type: "text",
    maxLength: 8,
    pattern: "[0-9A-Fa-f]{8}",
    expected: "8 digits",
    optional: true,
    label: "Fabrication number for enhanced selection",
  },
  logged: {
    type: "list",
    item: KEY_FIELD,
    maxLength: 16,
    default: [],
    label: "Logged values; none means the headline values",
  },
  channels: CHANNELS_FIELD,
  building: { type: "text", maxLength: 48, default: "", label: "Building" },
  flat: { type: "text", maxLength: 48, default: "", label: "Flat" },
  mainMeter: { ...NUMBER_FIELD, label: "Number of the main meter that this one lies below" },
  overrides: OVERRIDES_FIELD,
});

export type MeterConfig = Values<typeof METER_FIELDS>;

/** What the logger has learnt about the meter that answers. */
export interface DetectedFields {
  secondary: string | null;
  primary: number | null;
  /** Names the physical meter in topics and series. It outlasts a change of address or id, but not an exchange. */
  identity: string | null;
  /** Its number in the history. */
  source: number | null;
  /** The id of the meter that it was exchanged for. */
  replaces: string | null;
  /** Noted before a command that moves the meter, and cleared by the next readout. */
  move: AddressChange | null;
}

export interface MeterEntry extends MeterConfig, DetectedFields {
  /** From 1 to 250, and fixed while the meter is listed. */
  number: number;
}

export const NOTHING_DETECTED: DetectedFields = frozen({
  secondary: null,
  primary: null,
  identity: null,
  source: null,
  replaces: null,
  move: null,
});

/** Checks a user's input, and makes of it a new entry or a changed copy of `base`. */
export function makeEntry(number: number, input: unknown, base?: MeterEntry): MeterEntry {
  // A secondary address that comes as a larger number has been rounded.
  const numeric = isRecord(input) && Number.isSafeInteger(input.address);
  const config = validate(METER_FIELDS, numeric ? { ...input, address: String(input.address) } : input, base);
  return { ...NOTHING_DETECTED, ...base, ...config, number, address: normalizeAddress(config.address) };
}

/** The address in canonical form: a number, an id, or a secondary address in upper case. */
export function normalizeAddress(text: string): string {
  const address = parseAddress(text.trim());
  if (typeof address === "string") return address.endsWith("FFFFFFFF") ? address.slice(0, ID_LENGTH) : address;
  if (address <= MAX_PRIMARY_ADDRESS || address === ADDRESS_TEST) return String(address);
  throw new Failure("invalid-address", `No meter can be polled at address ${address}. Use 0 to 250, or its id.`, {
    address,
  });
}

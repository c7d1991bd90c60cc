// What EN 13757 defines for every meter, and the fields and records that the devices' own commands share with it.
import { frozen } from "../../base/frozen.js";
import { fromHex } from "../../base/hex.js";
import { FCB, longFrame, REQ_UD1, REQ_UD2, SND_NKE, SND_UD, shortFrame } from "../../mbus/link/frames.js";
import { HARMLESS_DATA } from "../../mbus/master/console-effect.js";
import { BAUD_RATES } from "../../mbus/master/target.js";
import { encodeDateTime, encodeId } from "../../mbus/records/encode.js";
import type { Commands, WriteCommand } from "./command.js";
import { problem } from "./notices.js";

export const CI = frozen({ applicationReset: 0x50, data: 0x51, freeze: 0x54, firstBaudRate: 0xb8 });

export type Standard = {
  readonly address: number;
  readonly id: string;
  readonly secondary: string;
  readonly version: number;
  readonly medium: string;
  readonly baud: number;
  readonly time: string;
};

export const FIELD = frozen({
  address: { type: "integer", label: "Primary address", min: 0, max: 250 },
  id: { type: "text", label: "Id", maxLength: 8, pattern: "\\d{8}", expected: "8 digits, with leading zeros" },
  time: { type: "dateTime", label: "Time", minYear: 2000, maxYear: 2080, optional: true },
  baud: { type: "choice", label: "Baud rate", choices: [300, 2400, 9600] },
});

const HEX_PAIRS = "(?:[0-9A-Fa-f]{2} ?)+";

export const SET_ADDRESS = frozen<WriteCommand<Standard>>({
  label: "Set the primary address",
  fields: { address: FIELD.address },
  send: ({ address }) => [CI.data, ...addressRecord(address)],
});

export const SET_ID = frozen<WriteCommand<Standard>>({
  label: "Set the id",
  fields: { id: FIELD.id },
  send: ({ id }) => [CI.data, 0x0c, 0x79, ...encodeId(id)],
});

export const SET_BAUD = frozen<WriteCommand<Standard>>({
  label: "Set the baud rate",
  fields: { baud: FIELD.baud },
  send: ({ baud }) => [baudRateCi(baud)],
  whileProtected: true,
});

export const SET_CLOCK = frozen<WriteCommand<Standard>>({
  label: "Set the clock",
  fields: { time: { ...FIELD.time, label: "Time; none means now" } },
  prepare({ time }, _, now) {
    if (!time && !now) throw problem("time-unknown");
    return { time: time ?? now! };
  },
  send: ({ time }) => [CI.data, ...timeRecord(time)],
});

/** Both the PadPuls and the MB-3IC are protected by this telegram. */
export const WRITE_PROTECT = frozen<WriteCommand<Standard>>({
  label: "Turn write protection on",
  confirm: "write-protect",
  send: () => [CI.data, 0x0f, 0x55],
  expect: () => ({ writeProtected: true }),
  whileProtected: true,
});

/** For a meter without a profile. */
export const STANDARD_WRITES = frozen<Commands<Standard>>({
  "set-address": SET_ADDRESS,
  "set-id": SET_ID,
  "set-baud": { ...SET_BAUD, fields: { baud: { ...FIELD.baud, choices: BAUD_RATES } } },
  "set-clock": SET_CLOCK,
});

/** For every meter. */
export const STANDARD_REQUESTS = frozen<Commands<{ subcode?: string; control: string; data?: string }>>({
  "application-reset": {
    label: "Application reset",
    fields: {
      subcode: {
        type: "text",
        label: "Subcode in hex",
        maxLength: 30,
        pattern: HEX_PAIRS,
        expected: "bytes in hex, such as 10",
        optional: true,
      },
    },
    confirm: "application-reset",
    frame: (link, { subcode = "" }) => longFrame(SND_UD, link, CI.applicationReset, fromHex(subcode)),
  },
  "reset-link": { label: "Reset the link (SND_NKE)", frame: (link) => shortFrame(SND_NKE, link) },
  "request-alarm": { label: "Ask for alarms (REQ_UD1)", frame: (link) => shortFrame(REQ_UD1 | FCB, link) },
  "request-data": { label: "Ask for data (REQ_UD2)", frame: (link) => shortFrame(REQ_UD2 | FCB, link) },
  custom: {
    label: "Send a custom telegram",
    fields: {
      control: {
        type: "text",
        label: "C field in hex",
        maxLength: 2,
        pattern: "[4-7][0-9A-Fa-f]",
        expected: "a master's C field, from 40 to 7F",
        default: "53",
      },
      data: {
        type: "text",
        label: "CI field and data in hex; none makes a short frame",
        maxLength: 759,
        pattern: HEX_PAIRS,
        expected: `up to 253 bytes in hex, such as ${HARMLESS_DATA}`,
        optional: true,
      },
    },
    confirm: "custom-telegram",
    frame(link, { control, data }) {
      const c = Number.parseInt(control, 16);
      const bytes = data && fromHex(data);
      return bytes ? longFrame(c, link, bytes[0]!, bytes.subarray(1)) : shortFrame(c, link);
    },
  },
});

export function baudRateCi(baud: number): number {
  return CI.firstBaudRate + (BAUD_RATES as readonly number[]).indexOf(baud);
}

export function addressRecord(address: number): number[] {
  return [0x01, 0x7a, address];
}

export function timeRecord(time: string): number[] {
  return [0x04, 0x6d, ...encodeDateTime(time)];
}

/** SND_UD from a CI field and its data. */
export function userData(link: number, bytes: readonly number[]): Uint8Array {
  return longFrame(SND_UD, link, bytes[0]!, bytes.slice(1));
}

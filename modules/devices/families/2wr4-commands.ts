import { validateField } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { fromHex } from "../../base/hex.js";
import { toUtf8 } from "../../base/utf8.js";
import { FCB, REQ_UD2, shortFrame } from "../../mbus/link/frames.js";
import { encodeDateTime } from "../../mbus/records/encode.js";
import type { Commands } from "../commands/command.js";
import { problem } from "../commands/notices.js";
import type { State } from "../commands/result.js";
import { CI, FIELD, SET_ADDRESS, SET_BAUD, SET_CLOCK, SET_ID, type Standard } from "../commands/standard.js";
import { FAMILIES, RECORD_NAMES, RECORDS, selectedBy } from "./2wr4-records.js";

export type Siemens2wr4 = Standard & {
  readonly telegram: string;
  readonly mode: string;
  readonly legacy: boolean;
  readonly autoBaud: boolean;
  readonly key: string;
  readonly keyFormat: string;
  readonly content: keyof typeof RESETS;
  readonly records: readonly string[];
  readonly method: string;
  readonly fabricationNumber: string;
  readonly msbFirst: boolean;
};

/** Manufacturer, version and medium, which a fixed structure does not tell. */
const KIND = "254D0104";
/** The length field may be 34 at most. It counts C, A and CI. */
const MOST_DATA = 31;
const NORMAL_MODE = 0xa0;
const FAST_MODE = 0xa1;
const LOCK = 0xa2;
const AUTO_BAUD_ON = 0xa4;
const AUTO_BAUD_OFF = 0xa5;

const BILLING = frozen([
  "energy",
  "volume",
  "volume_previous_year",
  "energy_previous_year",
  "operating_days",
  "fault_days",
]);

/** The application reset's subcodes, and the telegram that each brings. */
const RESETS = frozen({
  default: { subcode: [], telegram: "full" },
  normal: { subcode: [0x00], telegram: "full" },
  fast: { subcode: [0x51], telegram: "fast" },
  consumption: { subcode: [0x10], records: ["energy", "volume"] },
  billing: { subcode: [0x20], records: BILLING },
  extended_billing: { subcode: [0x30], records: [...BILLING, "max_power", "max_power_previous_year", "flow"] },
  instantaneous: {
    subcode: [0x50],
    records: ["energy", "volume", "power", "flow", "flow_temperature", "return_temperature"],
  },
  commissioning: { subcode: [0x80], records: ["fabrication_number", "due_date"] },
});

const LEGACY = frozen({ type: "boolean", label: "Use the legacy telegram", default: false });

export const SIEMENS_2WR4_COMMANDS = frozen<Commands<Siemens2wr4>>({
  "set-address": { ...SET_ADDRESS, failureCode: "maybe-locked" },
  "set-id": { ...SET_ID, failureCode: "maybe-locked" },
  "set-clock": { ...SET_CLOCK, send: ({ time }) => [CI.data, 0x04, 0xed, 0x00, ...encodeDateTime(time)] },
  "set-baud": { ...SET_BAUD, fields: { baud: { ...FIELD.baud, choices: [300, 1200, 2400, 4800] } } },
  "set-auto-baud": {
    label: "Turn baud rate detection on or off",
    fields: { autoBaud: { type: "boolean", label: "Detect the baud rate" } },
    send: ({ autoBaud }) => vendor([autoBaud ? AUTO_BAUD_ON : AUTO_BAUD_OFF], false),
  },
  "set-mode": {
    label: "Choose normal or fast mode",
    fields: { mode: { type: "choice", label: "Mode", choices: ["normal", "fast"] }, legacy: LEGACY },
    send: ({ mode, legacy }) => vendor([mode === "fast" ? FAST_MODE : NORMAL_MODE], legacy),
    expect: ({ mode }) => ({ mode }),
    failureCode: "maybe-locked",
  },
  "application-reset": {
    label: "Choose the telegram by application reset",
    fields: { content: { type: "choice", label: "Content", choices: Object.keys(RESETS), default: "default" } },
    send: ({ content }) => [CI.applicationReset, ...RESETS[content].subcode],
    expect({ content }): State {
      const reset = RESETS[content];
      return "records" in reset ? { records: selectedBy(reset.records, []) } : { telegram: reset.telegram };
    },
    failureCode: "maybe-locked",
  },
  "select-all": {
    label: "Send all records",
    fields: { method: { type: "choice", label: "Method", choices: ["global", "wildcard"], default: "global" } },
    send: ({ method }) => (method === "global" ? [CI.data, 0x7f] : [CI.data, 0xc8, 0x3f, 0x7e]),
    expect: (_, after) => ({ telegram: after.telegram === "fast" ? "fast" : "full" }),
  },
  "select-none": {
    label: "Send no records",
    send: () => [CI.data, 0x7f, 0xfe, 0x0d],
    expect: () => ({ records: [] }),
  },
  "select-records": {
    label: "Send a list of records",
    fields: {
      records: {
        type: "list",
        label: "Records",
        item: { type: "choice", choices: [...RECORD_NAMES, ...Object.keys(FAMILIES)] },
        maxLength: RECORD_NAMES.length,
      },
    },
    send({ records }) {
      const codes = fromHex(records.map((name) => RECORDS[name] ?? FAMILIES[name]).join(""))!;
      if (!codes.length) throw problem("nothing-to-set", { fields: "records" });
      if (codes.length > MOST_DATA) throw problem("too-many-records", { length: codes.length });
      return [CI.data, ...codes];
    },
    expect: ({ records }, after) => ({ records: selectedBy(records, after.records ?? []) }),
  },
  lock: {
    label: "Set the user lock",
    fields: { legacy: LEGACY },
    confirm: "user-lock",
    send: ({ legacy }) => vendor([LOCK], legacy),
    expect: () => ({ locked: true }),
  },
  unlock: {
    label: "Clear the user lock",
    fields: {
      key: { type: "text", label: "Key from the manufacturer", maxLength: 96, secret: true },
      keyFormat: { type: "choice", label: "The key is written as", choices: ["hex", "text"], default: "hex" },
      legacy: LEGACY,
    },
    send: (next) => vendor(keyBytes(next), next.legacy),
    expect: () => ({ locked: false }),
  },
  "select-enhanced": {
    label: "Read by id and fabrication number",
    fields: {
      fabricationNumber: {
        type: "text",
        label: "Fabrication number",
        maxLength: 8,
        pattern: "[0-9Ff]{8}",
        expected: "8 digits, with F for any",
        optional: true,
      },
      msbFirst: { type: "boolean", label: "Select in mode 2", default: false },
    },
    target: ({ fabricationNumber, msbFirst }, { id }) => ({
      address: (id ?? "FFFFFFFF") + KIND,
      fabricationNumber,
      msbFirst,
    }),
    frame: (link) => shortFrame(REQ_UD2 | FCB, link),
  },
});

/** The legacy telegrams have the code as their CI field. */
function vendor(code: readonly number[], legacy: boolean): readonly number[] {
  return legacy ? code : [CI.data, 0x0f, ...code];
}

function keyBytes({ key, keyFormat, legacy }: Siemens2wr4): number[] {
  const most = legacy ? MOST_DATA + 1 : MOST_DATA - 1;
  const isHex = keyFormat === "hex";
  const pattern = `${isHex ? "(?:[0-9A-Fa-f]{2} ?)" : "[ -~]"}{1,${most}}`;
  const expected = `1 to ${most} ${isHex ? "bytes in hex" : "ASCII characters"}`;
  validateField("key", { type: "text", maxLength: key.length, pattern, expected, secret: true }, key);
  return [...(isHex ? fromHex(key)! : toUtf8(key))];
}

import { validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { fromHex } from "../base/hex.js";
import { jsonArray } from "../base/json.js";
import { describe } from "../devices/describe.js";
import { MAX_JSON_BYTES } from "../http/request.js";
import { content, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import { METER_FIELDS } from "../logger/meters/entry.js";
import { parseHex } from "../mbus/capture/paste.js";
import { readoutsOf } from "../mbus/capture/readouts.js";
import { explain, type Part } from "../mbus/explain/explain.js";
import { type ReadingJson, readingJson } from "../mbus/records/reading.js";
import type { Keying } from "../mbus/records/readout.js";
import type { Aes } from "../platform/crypto.js";

export interface DecodeResponse {
  /** One for each meter's readout. Requests and acknowledgements give none. */
  readonly readings: ReadingJson[];
  readonly explanation: Part[];
}

/** Any text passes here: `parseHex` has the better message, and the limit is the body's. */
const DECODE_FIELDS = frozen({
  hex: { type: "text", maxLength: MAX_JSON_BYTES, pattern: "[^]*", expected: "telegrams in hex" },
  key: METER_FIELDS.key,
});

export const DECODE_ROUTES = frozen([
  {
    method: "POST",
    path: "/api/decode",
    access: "read",
    cost: "medium",
    async handle(request, { crypto }) {
      const { hex, key } = validate(DECODE_FIELDS, await request.json());
      return content(JSON_TYPE, decodedJson(parseHex(hex), { key: key ? fromHex(key) : undefined, aes: crypto }));
    },
  },
] satisfies Route<{ crypto: Aes }>[]);

function* decodedJson(capture: Uint8Array, keying: Keying): Generator<string, void> {
  yield '{"readings":[';
  let opening = "{";
  for (const readout of readoutsOf(capture, keying)) {
    yield opening;
    yield* readingJson(describe(readout, keying), "all");
    yield "}";
    opening = ",{";
  }
  yield '],"explanation":';
  yield* jsonArray(explain(capture, keying));
  yield "}";
}

import { parseArgs } from "node:util";
import { Failure } from "../../modules/base/failure.js";
import { validateField } from "../../modules/base/fields.js";
import { fromHex, toHex } from "../../modules/base/hex.js";
import { json } from "../../modules/base/json.js";
import { isoTime } from "../../modules/base/time.js";
import { METER_FIELDS, makeEntry } from "../../modules/logger/meters/entry.js";
import { readingOf, targetOf } from "../../modules/logger/meters/target.js";
import { framesOf } from "../../modules/mbus/link/frames.js";
import type { Reading } from "../../modules/mbus/records/reading.js";
import { hostCrypto } from "../adapters/crypto.js";
import { asUsage, parseBaud, withBus } from "../bus-access.js";
import { type Command, FLAG, TEXT, UsageError } from "../command.js";
import { formatReading } from "../print/reading.js";
import { formatXml } from "../print/xml.js";

const OPTIONS = {
  port: TEXT,
  baud: { ...TEXT, short: "b" },
  json: FLAG,
  xml: FLAG,
  hex: FLAG,
  timeout: TEXT,
  key: TEXT,
  before: { ...TEXT, multiple: true },
  instead: { ...TEXT, multiple: true },
  "wake-up": FLAG,
  "mode-2": FLAG,
  "fabrication-number": TEXT,
} as const;

const FORMATS = ["json", "xml", "hex"] as const;

interface Result {
  readonly readout: Uint8Array;
  readonly reading: Reading;
  readonly utc: number;
}

export const readCommand: Command = {
  summary: "Read meters",
  usage: `Usage: tallybus read --port PORT [--baud N] ADDRESS… [--json|--xml|--hex] [OPTIONS]

  ADDRESS                 a primary address, an id (8 characters) or a secondary address (16)
  --port PORT             a serial device, or tcp://host:port
  -b, --baud N            the meters' baud rate (default 2400)
  --json                  print the reading as JSON; several addresses make an array
  --xml                   print it as libmbus's normalised XML
  --hex                   print the telegrams in hex, one on each line
  --timeout MS            wait this long for a meter that answers late
  --key KEY               the meter's AES key, 32 hex digits
  --before HEX            send this CI field and data first, such as 50 for an application reset; may be repeated
  --instead HEX           send this CI field and data in place of REQ_UD2, such as B1
  --wake-up               wake an optical interface first
  --mode-2                select with the most significant byte first
  --fabrication-number N  select by these 8 digits as well

A meter that cannot be read is named on standard error, the others are still read, and the exit status is 1.`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (!positionals.length) throw new UsageError("Give an address.");
    const formats = FORMATS.filter((name) => values[name]);
    if (formats.length > 1) throw new UsageError("Give only one of --json, --xml and --hex.");
    if ((values.instead?.length ?? 0) > 1) throw new UsageError("Give --instead only once.");
    const requests = [...(values.before ?? []), ...(values.instead ?? [])];
    const earlier = requests.slice(0, -1).map(parseRequest);
    const choices = {
      baud: parseBaud(values.baud),
      timeout: values.timeout,
      key: values.key,
      extraRequest: requests.at(-1),
      extraRequestInstead: values.instead !== undefined,
      wakeUp: values["wake-up"],
      msbFirst: values["mode-2"],
      fabricationNumber: values["fabrication-number"],
    };
    const entries = positionals.map((address) => asUsage(() => makeEntry(0, { ...choices, address })));
    const several = entries.length > 1;
    const results: Result[] = [];
    let complete = true;
    await withBus(values.port, async (bus) => {
      for (const entry of entries) {
        try {
          const { extraRequest, ...target } = targetOf(entry, hostCrypto);
          const readout = await bus.run("user", (master) =>
            master.readout({ ...target, extraRequest: extraRequest && { ...extraRequest, earlier } }),
          );
          const reading = readingOf(entry, readout, hostCrypto);
          results.push({ readout, reading, utc: Date.now() });
          if (reading.error) throw reading.error;
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          console.error(several ? `${entry.address}: ${error.message}` : error.message);
          complete = false;
          if (error.code === "line-down") return;
        }
      }
    });
    const output = results.length || several ? format(results, formats[0], several) : "";
    if (output) console.log(output);
    return complete ? 0 : 1;
  },
};

function parseRequest(text: string): Uint8Array {
  return fromHex(asUsage(() => validateField("--before", { ...METER_FIELDS.extraRequest, optional: false }, text)))!;
}

function format(results: Result[], as: (typeof FORMATS)[number] | undefined, several: boolean): string {
  switch (as) {
    case "xml":
      return formatXml(results, several);
    case "hex":
      return results.flatMap(({ readout }) => Array.from(framesOf(readout), (frame) => toHex(frame, " "))).join("\n");
    case "json": {
      const objects = results.map(({ reading, utc }) => json({ ...reading.toJSON(), readAt: isoTime(utc) }));
      return several ? `[${objects.join(",\n")}]` : objects[0]!;
    }
    default:
      return results.map(({ reading, utc }) => `${formatReading(reading)}\nRead at ${isoTime(utc)}`).join("\n\n");
  }
}

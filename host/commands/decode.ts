import { parseArgs } from "node:util";
import { Failure } from "../../modules/base/failure.js";
import { fromHex, toHex } from "../../modules/base/hex.js";
import { json } from "../../modules/base/json.js";
import { describe } from "../../modules/devices/describe.js";
import { piecesOf } from "../../modules/mbus/capture/pieces.js";
import { readoutsOf } from "../../modules/mbus/capture/readouts.js";
import { explain } from "../../modules/mbus/explain/explain.js";
import type { Reading } from "../../modules/mbus/records/reading.js";
import type { Keying } from "../../modules/mbus/records/readout.js";
import { AES_BLOCK } from "../../modules/mbus/records/telegram.js";
import { hostCrypto } from "../adapters/crypto.js";
import { readCapture } from "../capture.js";
import { type Command, FLAG, TEXT, UsageError } from "../command.js";
import { formatExplanation } from "../print/explanation.js";
import { formatReading } from "../print/reading.js";
import { formatXml } from "../print/xml.js";

const OPTIONS = { json: FLAG, xml: FLAG, explain: FLAG, key: TEXT };

export const decodeCommand: Command = {
  summary: "Decode telegrams from hex, a file or a capture",
  usage: `Usage: tallybus decode HEX|FILE|- [--json|--xml] [--explain] [--key KEY]

  HEX        one or more telegrams, with or without separators, 0x, $ or h
  FILE, -    a file or standard input: hex as text, or a binary capture of the bus
  --json     print the reading as JSON; the readings of several meters make an array
  --xml      print it as libmbus's normalised XML
  --explain  explain every byte, also of requests and broken frames
  --key KEY  the meter's AES key, 32 hex digits`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (positionals.length === 0) throw new UsageError("Give a telegram in hex, a file, or - for standard input.");
    if (values.xml && (values.json || values.explain))
      throw new UsageError("--xml goes with neither --json nor --explain.");
    const keying: Keying = { key: parseKey(values.key), aes: hostCrypto };
    const capture = await readCapture(positionals);
    const readings = [...readoutsOf(capture, keying)].map((readout) => describe(readout, keying));
    const kinds = new Set([...piecesOf(capture)].map((piece) => piece.kind));

    if (values.explain || (readings.length === 0 && kinds.has("frame") && !values.json && !values.xml)) {
      const parts = [...explain(capture, keying)];
      console.log(values.json ? json(parts) : formatExplanation(parts));
    } else if (readings.length === 0) throw noAnswer();
    else if (values.xml)
      console.log(
        formatXml(
          readings.map((reading) => ({ reading })),
          readings.length > 1,
        ),
      );
    else printReadings(readings, values.json === true);

    reportFaults(capture, readings);
    return readings.some((reading) => reading.error) || !kinds.has("frame") ? 1 : 0;
  },
};

function parseKey(text: string | undefined): Uint8Array | undefined {
  if (text === undefined) return undefined;
  const key = fromHex(text);
  if (key?.length !== AES_BLOCK) throw new UsageError("--key must be 32 hex digits.");
  return key;
}

function noAnswer(): Failure {
  const cause = "No meter's answer (68 L L 68 … 16) starts at offset 0 or later.";
  return new Failure("not-a-telegram", `${cause} See what the bytes are with --explain.`, { offset: 0 });
}

function printReadings(readings: Reading[], asJson: boolean): void {
  const texts = readings.map(asJson ? json : formatReading).filter(Boolean);
  if (asJson) console.log(texts.length === 1 ? texts[0] : `[${texts.join(",\n")}]`);
  else if (texts.length) console.log(texts.join("\n\n"));
}

function reportFaults(capture: Uint8Array, readings: Reading[]): void {
  for (const { kind, offset, bytes } of piecesOf(capture)) {
    if (kind === "stray") console.error(`Not part of a frame, at offset ${offset}: ${toHex(bytes, " ")}`);
  }
  for (const [index, { error }] of readings.entries()) {
    if (error) console.error(`${readings.length > 1 ? `Reading ${index + 1}: ` : ""}${error.message}`);
  }
}

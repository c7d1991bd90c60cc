import assert from "node:assert/strict";
import { randomTelegram } from "../../bench/fuzz/telegrams.js";
import { hostCrypto } from "../../host/adapters/crypto.js";
import { runOnXs } from "../../scripts/firmware/program.js";
import { Random } from "../../simulator/random.js";
import { describeWithCorpus, fieldTelegrams, publicTelegrams } from "../mbus/corpus.js";
import { MODE_5, MODE_7 } from "../mbus/encrypted.js";
import { hexOf, telegram } from "../mbus/telegrams.js";
import { decodingLines } from "./decoding-lines.js";

const PROGRAM = new URL("programs/decoder.ts", import.meta.url);
/** The input has to fit into the device's heap. */
const BATCH = 40;

async function assertSameOnBoth(telegrams) {
  for (let start = 0; start < telegrams.length; start += BATCH) {
    const batch = telegrams.slice(start, start + BATCH);
    const input = batch.map(({ frame, key = [] }) => `${hexOf(frame)}/${hexOf(key)}`).join("\n");
    const onNode = batch.flatMap(({ frame, key }) => [...decodingLines(hexOf(frame), key, hostCrypto)]);
    assert.deepEqual(await runOnXs(PROGRAM, input), onNode);
  }
}

describe("the decoder on XS", function () {
  this.timeout(600_000);

  it("decrypts as on Node.js, with Mbed TLS's AES", () =>
    assertSameOnBoth([MODE_5, MODE_7, { frame: MODE_5.frame, key: MODE_7.key }, { frame: MODE_7.frame }]));

  it("gives Node.js's output for random telegrams", () => {
    const random = new Random(1434);
    return assertSameOnBoth(Array.from({ length: 5 * BATCH }, () => ({ frame: randomTelegram(random) })));
  });

  it("gives Node.js's output for times of type M, rating factors and padded names", () => {
    const records = "0D 6D E5 0B 60 01 00 21  4D 6D E2 FF 00  02 FB 68 01 18  0D FD 10 04 00 00 42 41";
    return assertSameOnBoth([{ frame: telegram(records) }]);
  });

  describeWithCorpus("with real telegrams", () => {
    it("gives Node.js's output", () => assertSameOnBoth([...publicTelegrams(), ...fieldTelegrams()]));
  });
});

import assert from "node:assert/strict";
import { hostCrypto } from "../../host/adapters/crypto.js";
import { runOnXs } from "../../scripts/firmware/program.js";
import { maker } from "../devices/conventions/maker.js";
import { describeWithCorpus, vendorTelegrams } from "../mbus/corpus.js";
import { hexOf, telegram } from "../mbus/telegrams.js";
import { decodingLines } from "./decoding-lines.js";

async function assertSameOnBoth(frames) {
  const input = frames.map((frame) => `${hexOf(frame)}/`).join("\n");
  const onNode = frames.flatMap((frame) => [...decodingLines(hexOf(frame), undefined, hostCrypto)]);
  assert.deepEqual(await runOnXs(new URL("programs/decoder.ts", import.meta.url), input), onNode);
}

describe("makers' conventions and compact profiles on XS", function () {
  this.timeout(600_000);

  it("give Node.js's output for every increment mode and spacing, and for error flags", () => {
    const heads = ["31 FE", "71 FD", "A1 06", "D1 0F", "C1 14", "21 FE"];
    const profiles = heads.flatMap((head) =>
      ["13", "1F"].map((vife) => telegram(`42 6C 1F 31  41 13 64  4D 93 ${vife} 05 ${head} 01 FE 80`)),
    );
    return assertSameOnBoth([...profiles, maker("KAM", "35", "0D").readout("04 FF 22 02 85 00 80  01 86 3C 02")]);
  });

  describeWithCorpus("with real telegrams", () => {
    it("give Node.js's output", () => assertSameOnBoth(vendorTelegrams().map(({ frame }) => frame)));
  });
});

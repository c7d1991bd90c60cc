import assert from "node:assert/strict";
import fc from "fast-check";
import { hostCrypto } from "../../../host/adapters/crypto.js";
import { ImageVerifier } from "../../../modules/system/update/image.js";
import { espImage } from "./esp-image.js";

describe("The check of a firmware image", () => {
  function check(...pieces) {
    const image = new ImageVerifier(0, 0x10000, hostCrypto.sha256());
    for (const piece of pieces) image.push(piece);
    return image.finish();
  }

  it("accepts any layout of segments, in pieces of any size", () => {
    const lengths = fc.array(fc.nat(20), { maxLength: 15 }).map((words) => [256, ...words.map((count) => 4 * count)]);
    fc.assert(
      fc.property(lengths, fc.integer({ min: 1, max: 100 }), (segments, size) => {
        const image = espImage({ lengths: segments });
        const pieces = Array.from({ length: Math.ceil(image.length / size) }, (_, index) =>
          image.subarray(index * size, (index + 1) * size),
        );
        assert.deepEqual(check(...pieces), { version: "2.0.0", bytes: image.length });
      }),
    );
  });

  it("refuses an image with any one bit changed, or cut off anywhere", () => {
    const image = espImage({ lengths: [256, 24] });
    for (let at = 0; at < image.length; at++) {
      assert.throws(() => check(image.subarray(0, at)), { code: "image-cut-off" });
      for (let bit = 0; bit < 8; bit++) {
        const changed = Buffer.from(image).fill(image[at] ^ (1 << bit), at, at + 1);
        assert.throws(() => check(changed), { code: /^image-|^not-an-image$|^wrong-chip$/ });
      }
    }
  });
});

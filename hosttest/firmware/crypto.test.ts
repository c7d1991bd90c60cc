import assert from "node:assert/strict";
import { runOnXs } from "../../scripts/firmware/program.js";

// NIST SP 800-38A, F.1.1 and F.2.2.
const KEY = "2B7E151628AED2A6ABF7158809CF4F3C";
const IV = "000102030405060708090A0B0C0D0E0F";
const PLAIN = ["6BC1BEE22E409F96E93D7E117393172A", "AE2D8A571E03AC9C9EB76FAC45AF8E51"];
const ECB = "3AD77BB40D7A3660A89ECAF32466EF97";
const CBC = "7649ABAC8119B246CEE98E9B12E9197D5086CB9B507219EE95DB113A917678B2";
// FIPS 180-2, B.1.
const SHA256_OF_ABC = "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD";

describe("the firmware's cryptography", () => {
  let lines;
  before(async () => {
    lines = await runOnXs(new URL("programs/crypto.ts", import.meta.url), [KEY, IV, PLAIN[0], CBC].join(" "));
  });

  it("gives NIST's results for SHA-256, AES and AES-CBC", () => {
    assert.deepEqual(lines.slice(0, 3), [SHA256_OF_ABC, ECB, PLAIN.join("")]);
  });

  it("throws for a finished digest, a short key and an incomplete block", () => {
    assert.deepEqual(lines.slice(3), ["throws", "throws", "throws"]);
  });
});

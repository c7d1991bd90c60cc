import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { fromHex } from "../../modules/base/hex.js";
import { framed } from "../../simulator/coding.js";

/** Water meter 0500023E at 53,744 m³. */
export const FIXTURE_TELEGRAM = framed([...fromHex("08 05 72 3E020005 374D 01 07 00 00 0000 0C16 44370500")]);

export function fixtureFile(format) {
  return new URL(`fixtures/format-${format}.img.gz`, import.meta.url);
}

export function fixtureImage(format) {
  return gunzipSync(readFileSync(fixtureFile(format)));
}

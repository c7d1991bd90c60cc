// How long a log-in and an update keep XS busy. Fails if XS's hash is not the one that Node.js computes.
import assert from "node:assert/strict";
import { pbkdf2Sync } from "node:crypto";
import { ROUNDS } from "../modules/auth/password.js";
import { toHex } from "../modules/base/hex.js";
import { runOnXs } from "../scripts/firmware/program.js";

const PASSWORD = "correct horse battery";

const [line] = await runOnXs(new URL("../hosttest/firmware/programs/system-work.ts", import.meta.url), PASSWORD);
const { hash, slices, megabyte }: { hash: string; slices: number[]; megabyte: number } = JSON.parse(line!);
assert.equal(hash, toHex(pbkdf2Sync(PASSWORD, PASSWORD, ROUNDS, 32, "sha256")));

slices.sort((a, b) => a - b);
const total = slices.reduce((sum, slice) => sum + slice);
console.log("On XS in the simulator. Times are this machine's, not an ESP32's.\n");
console.log(`Password hash, ${ROUNDS} rounds: ${total.toFixed(0)} ms of work in ${slices.length} slices`);
console.log(`  a slice: median ${slices[slices.length >> 1]!.toFixed(2)} ms, longest ${slices.at(-1)!.toFixed(2)} ms`);
console.log(`Check of a firmware image: ${megabyte.toFixed(0)} ms a megabyte`);

import { delay } from "../base/time.js";
import type { Clock } from "../platform/clock.js";
import type { Crypto } from "../platform/crypto.js";
import { sha256 } from "./secrets.js";

const BLOCK_BYTES = 64;
/** Rounds between two turns of the event loop, in which the bus is served. */
const ROUNDS_PER_YIELD = 16;

/** PBKDF2 with HMAC-SHA-256 (RFC 8018), for a key of 32 bytes. */
export async function pbkdf2(
  { clock, crypto }: { readonly clock: Clock; readonly crypto: Crypto },
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
): Promise<Uint8Array> {
  const key = password.length > BLOCK_BYTES ? sha256(crypto, password) : password;
  const inner = padded(key, 0x36);
  const outer = padded(key, 0x5c);
  const result = new Uint8Array(32);
  let block: Uint8Array = Uint8Array.of(...salt, 0, 0, 0, 1);
  for (let round = 1; round <= rounds; round++) {
    block = sha256(crypto, outer, sha256(crypto, inner, block));
    for (let index = 0; index < result.length; index++) result[index]! ^= block[index]!;
    if (round % ROUNDS_PER_YIELD === 0) await delay(clock, 0);
  }
  return result;
}

function padded(key: Uint8Array, pad: number): Uint8Array {
  const block = new Uint8Array(BLOCK_BYTES);
  block.set(key);
  return block.map((byte) => byte ^ pad);
}

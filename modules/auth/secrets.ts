import { toHex } from "../base/hex.js";
import type { Crypto } from "../platform/crypto.js";

export function sha256(crypto: Crypto, first: Uint8Array, second?: Uint8Array): Uint8Array {
  const digest = crypto.sha256();
  digest.update(first);
  if (second) digest.update(second);
  return digest.finish();
}

/** Takes as long wherever the first difference is. */
export function timingSafeEqual(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
  let difference = one.length ^ other.length;
  for (let index = 0; index < one.length; index++) difference |= one[index]! ^ other[index]!;
  return difference === 0;
}

export const TOKEN_BYTES = 16;

export function newToken(crypto: Crypto): string {
  return toHex(crypto.randomBytes(TOKEN_BYTES));
}

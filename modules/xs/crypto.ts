import { frozen } from "../base/frozen.js";
import type { Crypto, Digest } from "../platform/crypto.js";
import { fillRandom } from "./engine.js";

class Sha256 implements Digest {
  readonly #hash = startSha256();

  update(bytes: Uint8Array): void {
    updateSha256(this.#hash, bytes);
  }

  finish(): Uint8Array {
    return new Uint8Array(finishSha256(this.#hash));
  }
}

export const xsCrypto: Crypto = frozen({
  encryptBlock: (key, block) => aes(key, block, undefined),
  decryptCbc: (key, iv, data) => aes(key, data, iv),
  sha256: () => new Sha256(),
  randomBytes(count) {
    const bytes = new Uint8Array(count);
    fillRandom(bytes);
    return bytes;
  },
} satisfies Crypto);

function aes(key: Uint8Array, input: Uint8Array, iv: Uint8Array | undefined): Uint8Array {
  const output = new Uint8Array(input.length);
  runAes(key, input, output, iv);
  return output;
}

// crypto.c has the bodies.

function startSha256(this: unknown): object {
  return native("xs_crypto_sha256_start").call(this) as object;
}

function updateSha256(this: unknown, hash: object, bytes: Uint8Array): void {
  native("xs_crypto_sha256_update").call(this, hash, bytes);
}

function finishSha256(this: unknown, hash: object): ArrayBuffer {
  return native("xs_crypto_sha256_finish").call(this, hash) as ArrayBuffer;
}

function runAes(this: unknown, key: Uint8Array, input: Uint8Array, output: Uint8Array, iv: Uint8Array | undefined) {
  native("xs_crypto_aes").call(this, key, input, output, iv);
}

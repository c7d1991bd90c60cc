import { fromHex, toHex } from "../../../modules/base/hex.js";
import { toUtf8 } from "../../../modules/base/utf8.js";
import { xsCrypto } from "../../../modules/xs/crypto.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

/** Prints the results for a key, an IV, a block of plain text and a cipher text, which the input gives in hex. */
export default function applyCrypto({ input, print, heap }: ProgramTools): void {
  const [key, iv, block, cipherText] = input.split(" ").map(fromHex) as [
    Uint8Array,
    Uint8Array,
    Uint8Array,
    Uint8Array,
  ];
  const digest = xsCrypto.sha256();
  digest.update(toUtf8("-a").subarray(1));
  // Never finished, so that the collection has a digest to free, and one to leave alone.
  xsCrypto.sha256().update(block);
  heap();
  digest.update(toUtf8("bc"));
  const results = [
    () => digest.finish(),
    () => xsCrypto.encryptBlock(key, block),
    () => xsCrypto.decryptCbc(key, iv, cipherText),
    () => digest.finish(),
    () => xsCrypto.encryptBlock(key.subarray(1), block),
    () => xsCrypto.decryptCbc(key, iv, cipherText.subarray(1)),
  ];
  for (const result of results) {
    try {
      print(toHex(result()));
    } catch {
      print("throws");
    }
  }
}

import { ROUNDS } from "../../../modules/auth/password.js";
import { pbkdf2 } from "../../../modules/auth/pbkdf2.js";
import { toHex } from "../../../modules/base/hex.js";
import { toUtf8 } from "../../../modules/base/utf8.js";
import type { Clock } from "../../../modules/platform/clock.js";
import { ImageVerifier } from "../../../modules/system/update/image.js";
import { xsCrypto } from "../../../modules/xs/crypto.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

const MEGABYTE = 1 << 20;
/** As the HTTP server hands a body over. */
const PIECE_BYTES = 512;

/** Hashes the input as a password, with itself as the salt, and checks a megabyte of an image. */
export default async function systemWork({ input, clock, print }: ProgramTools): Promise<void> {
  print(JSON.stringify({ ...(await timeHash(clock, toUtf8(input))), megabyte: timeImageCheck(clock) }));
}

async function timeHash(clock: Clock, password: Uint8Array): Promise<object> {
  const slices: number[] = [];
  let resumedAt = clock.uptime();
  const after: Clock["after"] = (milliseconds, callback) => {
    slices.push(clock.uptime() - resumedAt);
    return clock.after(milliseconds, () => {
      resumedAt = clock.uptime();
      callback();
    });
  };
  const hash = await pbkdf2({ clock: { after } as Clock, crypto: xsCrypto }, password, password, ROUNDS);
  return { hash: toHex(hash), slices };
}

function timeImageCheck(clock: Clock): number {
  const check = new ImageVerifier(0, 2 * MEGABYTE, xsCrypto.sha256());
  const piece = new Uint8Array(PIECE_BYTES);
  const view = new DataView(piece.buffer);
  // An image with a hash and one segment, which opens with the application's description.
  piece.set([0xe9, 1]);
  piece[23] = 1;
  view.setUint32(28, MEGABYTE, true);
  view.setUint32(32, 0xabcd5432, true);
  const start = clock.uptime();
  for (let done = 0; done < MEGABYTE; done += PIECE_BYTES) check.push(piece);
  return clock.uptime() - start;
}

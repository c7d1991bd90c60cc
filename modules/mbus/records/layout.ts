import { DIF_MORE_FOLLOWS, RecordCursor } from "./cursor.js";
import { HASH_SEED, mix } from "./hash.js";

/** Whether a plain frame ends its records with DIF 1F. A last byte of 1F inside a value or a 0F block is data. */
export function moreFollows(frame: Uint8Array): boolean {
  if (!frame.includes(DIF_MORE_FOLLOWS)) return false;
  const cursor = new RecordCursor(frame);
  while (cursor.next()) if (cursor.dif === DIF_MORE_FOLLOWS) return true;
  return false;
}

/** The same for two plain frames whose records have the same DIBs and VIBs, whatever their values. */
export function layoutHash(frame: Uint8Array): number {
  const cursor = new RecordCursor(frame);
  let hash = HASH_SEED;
  while (cursor.next()) {
    for (let at = cursor.offset; at < cursor.vibEnd; at++) hash = mix(hash, frame[at]!);
  }
  return hash >>> 0;
}

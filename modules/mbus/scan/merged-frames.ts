// Senders combine on the bus as a wired AND. Meters of one model can answer in step, bit for bit, and what arrives
// is then now and again a valid frame. It names a meter that does not exist, or one that does and hides the others.
import { DATA_OFFSET } from "../link/frames.js";
import { ATTEMPTS } from "../master/transaction.js";
import { HASH_SEED, mix } from "../records/hash.js";

const ACCESS_OFFSET = DATA_OFFSET + 8;
const VALUES_OFFSET = ACCESS_OFFSET + 1;
/** The checksum and the stop byte. */
const TAIL_LENGTH = 2;
/** Each may count as an access. */
const RETRIES = ATTEMPTS - 1;

/** The same for two telegrams that differ only in their sender and access number. */
export function fingerprint(frame: Uint8Array): number {
  let hash = HASH_SEED;
  for (let at = VALUES_OFFSET; at < frame.length - TAIL_LENGTH; at++) hash = mix(hash, frame[at]!);
  return hash >>> 0;
}

/** By how much the access number has risen from one telegram to the next. */
export function accessStep(earlier: Uint8Array, later: Uint8Array): number {
  return (later[ACCESS_OFFSET]! - earlier[ACCESS_OFFSET]!) & 0xff;
}

/** Whether the access numbers of three telegrams in a row can be one meter's: they rise evenly, or not at all. */
export function countsEvenly(first: Uint8Array, second: Uint8Array, third: Uint8Array): boolean {
  const [one, other] = [accessStep(first, second), accessStep(second, third)];
  return one === 0 || (other > 0 && Math.abs(one - other) <= RETRIES && accessStep(first, third) > 0);
}

/** Whether `heard` lacks bits of what the meter then sent `alone`. Values that merely move gain bits as well. */
export function looksMerged(heard: Uint8Array, alone: Uint8Array): boolean {
  if (heard.length !== alone.length || accessStep(heard, alone) > 1) return true;
  let lacking = 0;
  let gained = 0;
  for (let at = VALUES_OFFSET; at < heard.length - TAIL_LENGTH; at++) {
    lacking += bitCount(alone[at]! & ~heard[at]!);
    gained += bitCount(heard[at]! & ~alone[at]!);
  }
  return lacking > 2 * gained;
}

function bitCount(byte: number): number {
  let count = 0;
  for (let rest = byte; rest; rest &= rest - 1) count++;
  return count;
}

import assert from "node:assert/strict";
import { hostCrypto } from "../../host/adapters/crypto.js";
import { explain, FAULT_CODES, json, Reading, Receiver, readoutsOf, toHex } from "../../modules/mbus/index.js";
import { framed } from "../../simulator/coding.js";
import { Random } from "../../simulator/random.js";
import { randomBytes, randomTelegram } from "./telegrams.js";

const KEYING = { key: new Uint8Array(16), aes: hostCrypto };

/** Puts one random telegram, and damaged copies of it, through the decoder and the receiver. Returns its record count. */
export function fuzzRound(seed: number): number {
  const random = new Random(seed);
  const frame = randomTelegram(random);
  try {
    const records = checkedRecords(frame);
    const at = random.integer(0, frame.length - 1);
    const changed = frame.with(at, frame[at]! ^ random.integer(1, 0xff));
    checkDamaged(changed, records);
    checkDamaged(frame.subarray(0, at), records);
    // With its checksum mended, a changed byte is the meter's own mistake.
    checkedRecords(framed([...changed.subarray(4, -2)]));
    const noise = randomBytes(random, random.integer(0, 40));
    checkTraffic(random, Uint8Array.from([...noise, ...changed, ...frame.subarray(0, at), ...frame]), frame);
    return records.length;
  } catch (cause) {
    throw new Error(`Seed ${seed}, telegram ${toHex(frame)}`, { cause });
  }
}

/** What holds for the reading of any bytes. */
function checkedRecords(bytes: Uint8Array): string[] {
  const reading = new Reading(bytes, KEYING);
  const { records, error } = reading.toJSON();
  const keys = records.map(({ key }) => key);
  assert.equal(JSON.parse(json(reading)).records.length, records.length);
  assert.equal(new Set(keys).size, keys.length);
  for (const key of keys) assert.match(key, /^[a-z][a-z0-9_]*$/);
  for (const { key, counter } of reading.headlines()) {
    assert.doesNotMatch(key, /storage|maximum|minimum|unknown|vife/);
    // Only a heat meter's total may be a value during an error.
    if (key.includes("error")) assert.ok(counter && /^(heat|cooling|steam)/.test(reading.header!.medium));
  }
  assert.deepEqual(reading.pick(keys).map(json), records.map(json));
  assert.ok(
    !error || (FAULT_CODES.some((code) => code === error.code) && Number(error.details?.offset) <= bytes.length),
  );
  return records.map(({ key, value, unit }) => `${key} ${value} ${unit}`);
}

function checkDamaged(bytes: Uint8Array, whole: string[]): void {
  const records = checkedRecords(bytes);
  assert.ok(new Reading(bytes, KEYING).error, "the damage went unnoticed");
  assert.deepEqual(records, whole.slice(0, records.length));
}

function checkTraffic(random: Random, traffic: Uint8Array, frame: Uint8Array): void {
  const parts = [...explain(traffic, KEYING)];
  assert.equal(parts.map(({ hex }) => hex).join(" ").length, 3 * traffic.length - 1);
  for (const { meaning } of parts) assert.doesNotMatch(meaning, /undefined|NaN|^$/);
  for (const readout of readoutsOf(traffic, KEYING)) new Reading(readout, KEYING).toJSON();
  const found = received(traffic, frame, () => random.integer(1, 300));
  assert.deepEqual(
    found,
    received(traffic, frame, () => 1),
  );
}

/** Every byte must be junk or in a valid frame, and after an idle line the next frame must be found. */
function received(traffic: Uint8Array, next: Uint8Array, chunk: () => number): Uint8Array[] {
  const frames: Uint8Array[] = [];
  const receiver = new Receiver((frame) => frames.push(frame));
  for (let at = 0; at < traffic.length; ) {
    const end = at + chunk();
    receiver.push(traffic.subarray(at, end));
    at = end;
  }
  receiver.idle();
  assert.equal(Buffer.concat(frames).length + receiver.junk, traffic.length);
  for (const frame of frames) if (frame[0] === 0x68) assert.deepEqual(frame, framed([...frame.subarray(4, -2)]));
  receiver.push(next);
  assert.deepEqual(frames.pop(), next);
  return frames;
}

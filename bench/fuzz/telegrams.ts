// Random telegrams that get past the frame checks and deep into the decoder. Also runs on XS.
import { framed } from "../../simulator/coding.js";
import type { Random } from "../../simulator/random.js";

const MOST_BODY_BYTES = 255;

export function randomBytes(random: Random, count: number): number[] {
  const special = [
    0x00, 0x00, 0x01, 0x0f, 0x16, 0x1f, 0x2f, 0x68, 0x7c, 0x7f, 0x80, 0x99, 0xe5, 0xf0, 0xfc, 0xfd, 0xff,
  ];
  return Array.from({ length: count }, () => (random.chance(0.3) ? random.pick(special) : random.integer(0, 0xff)));
}

/** A valid frame. Most of its records are well formed, whatever they mean. */
export function randomTelegram(random: Random): Uint8Array {
  const body = [random.chance(0.95) ? 0x08 : 0x53, random.integer(0, 0xff)].concat(header(random));
  for (let count = random.integer(0, 24); count > 0; count--) {
    const next = random.chance(0.02) ? randomBytes(random, random.integer(1, 12)) : record(random);
    if (body.length + next.length <= MOST_BODY_BYTES) body.push(...next);
  }
  return framed(body);
}

function header(random: Random): number[] {
  if (random.chance(0.15)) {
    const ci = random.pick([0x51, 0x52, 0x6f, 0x70, 0x71, 0x73, 0x77, 0x78, 0x7a, 0x90, 0xa0, random.integer(0, 0xff)]);
    return [ci].concat(randomBytes(random, random.pick([0, 4, 8, 12])));
  }
  const mode = random.chance(0.9) ? 0 : random.pick([5, 7, random.integer(0, 0xff)]);
  const afl = mode === 7 ? [0x90, 0x07, 0x00, 0x28, 0x20].concat(randomBytes(random, 4)) : [];
  const ci = mode || random.chance(0.9) ? 0x72 : 0x76;
  const configuration = [mode && random.integer(0, 3) << 4, mode];
  return afl.concat(ci, randomBytes(random, 7), random.integer(0, 0x0d), randomBytes(random, 2), configuration);
}

function record(random: Random): number[] {
  const field = random.integer(0, 0x0e);
  const dif = field | (random.chance(0.7) ? 0 : random.integer(0, 7) << 4);
  const table = random.pick<number[]>([[], [], [], [0xfb], [0xfd]]);
  const vif = random.chance(0.1) ? random.pick([0x6c, 0x6d, 0x7c]) : random.integer(0, 0x7a);
  const text = vif === 0x7c && table.length === 0 ? [2, random.integer(0x20, 0xff), random.integer(0x20, 0xff)] : [];
  return extended(random, dif).concat(table, extended(random, vif), text, data(random, field));
}

function extended(random: Random, first: number): number[] {
  const chain = [first];
  while (random.chance(0.25)) chain.push(random.chance(0.1) ? 0x7c : random.integer(0, 0x7f));
  return chain.map((byte, index) => (index < chain.length - 1 ? byte | 0x80 : byte));
}

function data(random: Random, field: number): number[] {
  if (field === 0x0d) {
    const length = random.integer(0, 9);
    return [random.pick([0x00, 0xc0, 0xd0, 0xe0]) + length].concat(randomBytes(random, length));
  }
  const bytes = randomBytes(random, [0, 1, 2, 3, 4, 4, 6, 8, 0, 1, 2, 3, 4, 0, 6][field]!);
  return field > 8 && random.chance(0.8) ? bytes.map((byte) => byte & 0x77) : bytes;
}

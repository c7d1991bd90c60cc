export const CRC_START = 0xffff;

/** CRC-16/CCITT (polynomial 1021, most significant bit first), a byte at a time and without a table. */
export function crc16(bytes: Uint8Array, start = 0, end = bytes.length, seed = CRC_START): number {
  let crc = seed;
  for (let index = start; index < end; index++) {
    let mixed = (crc >> 8) ^ bytes[index]!;
    mixed ^= mixed >> 4;
    crc = ((crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed) & 0xffff;
  }
  return crc;
}

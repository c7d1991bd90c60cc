/** FNV-1a in 32 bits: start with HASH_SEED and mix in one byte after another. */
export const HASH_SEED = 0x811c9dc5 | 0;
const PRIME = 0x01000193;

export function mix(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, PRIME);
}

export function hashText(text: string): number {
  let hash = HASH_SEED;
  const { length } = text;
  for (let index = 0; index < length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), PRIME);
  return hash;
}

/** Sets of vertices as runs of 32-bit words. Many sets share one array, each at its own offset. */

export const NO_VERTEX = -1;

export const wordsFor = (size: number): number => (size + 31) >> 5;

/** The position of the lowest bit of a word that is not 0. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export const has = (sets: Int32Array, offset: number, vertex: number): boolean =>
  (sets[offset + (vertex >> 5)] & (1 << vertex)) !== 0;

export function add(sets: Int32Array, offset: number, vertex: number): void {
  sets[offset + (vertex >> 5)] |= 1 << vertex;
}

export function remove(sets: Int32Array, offset: number, vertex: number): void {
  sets[offset + (vertex >> 5)] &= ~(1 << vertex);
}

export function highestMember(sets: Int32Array, offset: number, words: number): number {
  for (let word = words - 1; word >= 0; word--) {
    if (sets[offset + word] !== 0) return (word << 5) + 31 - Math.clz32(sets[offset + word]);
  }
  return NO_VERTEX;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function fullSet(size: number): Int32Array {
  const set = new Int32Array(wordsFor(size));
  for (let vertex = 0; vertex < size; vertex++) add(set, 0, vertex);
  return set;
}

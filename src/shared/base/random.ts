/** A small seeded generator: a Weyl sequence through an integer hash. Its period is 2^32. */
export class Random {
  /** In a typed array, so that all 32 bits stay unboxed. */
  private readonly state = new Int32Array(1);

  /** Each `stream` of a seed gives an unrelated sequence. */
  constructor(seed: number, stream = 0) {
    this.state[0] = mix(mix(seed) + stream);
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    const { state } = this;
    state[0] += 0x6d2b79f5;
    return (mix(state[0]) >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, bound), for a bound below 2^31. */
  below(bound: number): number {
    return (this.fraction() * bound) | 0;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Shuffles the first `count` items in place. */
  shuffle<T>(items: { [index: number]: T; length: number }, count = items.length): void {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
  }
}

/** An integer hash: each bit of the result depends on every bit of `value`. */
export function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

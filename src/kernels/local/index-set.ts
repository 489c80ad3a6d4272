import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';

/** A set of small integers that can be changed and sampled in constant time. */
export class IndexSet {
  /** The members are the first `size` items, in no order. */
  readonly items: Int32Array;
  size = 0;

  /** One more than each member's place in `items`; 0 for the rest. */
  private readonly places: Int32Array;

  /** Members lie in [0, bound). */
  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.places = new Int32Array(bound);
  }

  has(item: number): boolean {
    return this.places[item] !== 0;
  }

  /** Where a member is in `items`. */
  placeOf(item: number): number {
    return this.places[item] - 1;
  }

  add(item: number): void {
    if (this.places[item] !== 0) return;
    this.items[this.size++] = item;
    this.places[item] = this.size;
  }

  remove(item: number): void {
    assert(this.has(item), 'only a member is removed');
    const { items, places } = this;
    const last = items[--this.size];
    items[places[item] - 1] = last;
    places[last] = places[item];
    places[item] = 0;
  }

  sample(random: Random): number {
    assert(this.size > 0, 'a sampled set has a member');
    return this.items[random.below(this.size)];
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = 0;
  }
}

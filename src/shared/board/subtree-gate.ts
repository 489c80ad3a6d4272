/**
 * The way into and out of a pool whose tree is shared with other machines. The gate holds the root
 * and so keeps the pool from ever being exhausted: an empty pool says only that this machine has
 * closed its part.
 */
import { assert } from '../base/assert.js';
import { MAX_CUBE_LENGTH, POOL_HEADER_WORDS, POOL_SLOT_WORDS } from './board.js';
import {
  CUBE,
  filledBy,
  FREE,
  isHeld,
  OFFERS,
  OPEN,
  PATIENCE,
  SubtreePool,
} from './subtree-pool.js';

export class SubtreeGate extends SubtreePool {
  /** Pre: no copy has started. */
  shut(): void {
    const root = this.takeRoot();
    assert(root !== undefined, 'the gate is the first to take the root');
  }

  /** Leaves the whole tree to this machine. The root covers whatever was waiting. */
  reopenRoot(): void {
    assert(this.isHolding(), 'the root is reopened once, or its own parts would be discarded');
    this.setPatience(0);
    this.discardOpen();
    this.abandon();
  }

  /** See `isOverdue`. With 0, a holder is never overdue. */
  setPatience(slices: number): void {
    Atomics.store(this.words, PATIENCE, slices);
  }

  /** Asks the holders for a subtree, as a waiting copy does, or stops asking. */
  setHungry(isHungry: boolean): void {
    Atomics.store(this.words, POOL_HEADER_WORDS + this.writer, Number(isHungry));
  }

  /** The open subtrees less the waiting copies. */
  surplus(): number {
    const { words } = this;
    let surplus = Atomics.load(words, POOL_HEADER_WORDS + this.writer);
    for (let at = POOL_HEADER_WORDS; at < this.firstSlot; at++) surplus -= Atomics.load(words, at);
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      if (Atomics.load(words, slot) === OPEN) surplus++;
    }
    return surplus;
  }

  /** Opens a subtree from outside, which may be the root. False if there is no room. */
  admit(cube: Int32Array): boolean {
    assert(cube.length <= MAX_CUBE_LENGTH, 'a cube fits its slot');
    const slot = this.claimFreeSlot();
    if (slot === undefined) return false;
    this.words.set(cube, slot + CUBE);
    this.publish(slot, cube.length, OPEN);
    return true;
  }

  /** Removes the largest open subtree, for which the caller answers from now on. */
  withdraw(): Int32Array | undefined {
    const slot = this.claimOpenSlot('largest', filledBy(this.writer));
    if (slot === undefined) return undefined;
    const cube = this.cubeAt(slot);
    Atomics.store(this.words, slot, FREE);
    return cube;
  }

  /** Pre: someone else answers for all of them. */
  discardOpen(): void {
    for (let slot = this.firstSlot; slot < this.words.length; slot += POOL_SLOT_WORDS) {
      Atomics.compareExchange(this.words, slot, OPEN, FREE);
    }
  }

  /**
   * Cubes that cover all that this machine has yet to close. Undefined if an offer got in the way,
   * since that could have torn a cube, or slipped one behind the scan.
   */
  unclosed(): Int32Array[] | undefined {
    const { words } = this;
    const offers = Atomics.load(words, OFFERS);
    const cubes: Int32Array[] = [];
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      const state = Atomics.load(words, slot);
      if (state === OPEN || isHeld(state)) cubes.push(this.cubeAt(slot));
    }
    // The addition changes nothing; unlike a load, it cannot be moved before the copies.
    return Atomics.add(words, OFFERS, 0) === offers ? cubes : undefined;
  }
}

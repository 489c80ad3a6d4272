/**
 * The open subtrees of one engine's search, shared by its copies. A subtree is named by a cube:
 * the literals assumed in it. A holder's slot keeps its whole cube even after it gives parts away,
 * so reopening the slot of a dead holder covers all that it left undone.
 *
 * Layout: [root state, offer count, patience], a "hungry" word for each writer, then the slots,
 * each of them [state, cube length, literals...].
 */
import { assert } from '../base/assert.js';
import {
  type Board,
  MAX_CUBE_LENGTH,
  POOL_HEADER_WORDS,
  POOL_SLOT_WORDS,
  poolWords,
} from './board.js';

const ROOT = 0;
/** Moves both before and after a slot is filled. */
export const OFFERS = 1;
export const PATIENCE = 2;
const LENGTH = 1;
export const CUBE = 2;

/** States. The root word starts as 0 like the rest, so for it the first two are swapped. */
export const FREE = 0;
export const OPEN = 1;
const ROOT_OPEN = 0;
const ROOT_CLOSED = 1;
const heldBy = (writer: number): number => 2 + 2 * writer;
export const filledBy = (writer: number): number => 3 + 2 * writer;
export const isHeld = (state: number): boolean => state !== FREE && state % 2 === 0;

const NOTHING_HELD = -1;
/** Splitting costs a little, so a holder's patience grows by this share of all its slices so far. */
const SHARE_AT_RISK = 1 / 32;
const MAX_PATIENCE = 8192;
/** An overdue holder gives a part away this many times in each further spell of patience. */
const PARTS_PER_PATIENCE = 32;

export class SubtreePool {
  protected readonly words: Int32Array;
  protected readonly firstSlot: number;
  private held = NOTHING_HELD;
  private slicesHeld = 0;
  private slicesRun = 0;

  constructor(
    board: Board,
    engine: number,
    protected readonly writer: number,
  ) {
    const size = poolWords(board.shape);
    this.words = board.pools.subarray(engine * size, (engine + 1) * size);
    this.firstSlot = POOL_HEADER_WORDS + board.shape.writers;
  }

  /** Takes an open subtree. If there is none, it lets the holders know. */
  take(): Int32Array | undefined {
    assert(this.held === NOTHING_HELD, 'a copy holds one subtree at a time');
    const cube = this.takeRoot() ?? this.takeOffer();
    Atomics.store(this.words, POOL_HEADER_WORDS + this.writer, cube ? 0 : 1);
    this.slicesHeld = 0;
    return cube;
  }

  /** Says that the held subtree, less the parts given away, has no better model. */
  close(): void {
    assert(this.isHolding(), 'only its holder closes a subtree');
    Atomics.store(this.words, this.held, this.held === ROOT ? ROOT_CLOSED : FREE);
    this.held = NOTHING_HELD;
  }

  /** Whether more copies are waiting than subtrees are open. */
  isWanted(): boolean {
    const { words, firstSlot } = this;
    let unserved = 0;
    for (let at = POOL_HEADER_WORDS; at < firstSlot; at++) unserved += Atomics.load(words, at);
    for (let slot = firstSlot; unserved > 0 && slot < words.length; slot += POOL_SLOT_WORDS) {
      if (Atomics.load(words, slot) === OPEN) unserved--;
    }
    return unserved > 0;
  }

  /**
   * Counts a slice, and says whether the holder should give a part away unasked. Work is on record
   * only once a cube is closed, so where a record is kept, none may be held for long.
   */
  isOverdue(): boolean {
    const least = Atomics.load(this.words, PATIENCE);
    if (least === 0) return false;
    const patience = Math.min(MAX_PATIENCE, least + SHARE_AT_RISK * ++this.slicesRun);
    if (++this.slicesHeld < patience) return false;
    this.slicesHeld = Math.floor(patience) - Math.ceil(patience / PARTS_PER_PATIENCE);
    return true;
  }

  /**
   * Gives away the part of the held subtree that `splitOff` cuts from it. `splitOff` is called only
   * once there is room, writes a cube to its argument, and returns the length, or 0 to cut nothing.
   */
  offer(splitOff: (cube: Int32Array) => number): boolean {
    assert(this.isHolding(), 'only its holder splits a subtree');
    const slot = this.claimFreeSlot();
    if (slot === undefined) return false;
    const length = splitOff(this.words.subarray(slot + CUBE, slot + CUBE + MAX_CUBE_LENGTH));
    assert(length >= 0 && length <= MAX_CUBE_LENGTH, 'a cube fits its slot');
    this.publish(slot, length, length > 0 ? OPEN : FREE);
    return length > 0;
  }

  /**
   * Whether every subtree is closed. The scan is not atomic, but a subtree can slip behind it only
   * through an offer, and an offer is counted before its maker can close.
   */
  isExhausted(): boolean {
    const { words } = this;
    const offers = Atomics.load(words, OFFERS);
    if (Atomics.load(words, ROOT) !== ROOT_CLOSED) return false;
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      if (Atomics.load(words, slot) !== FREE) return false;
    }
    return Atomics.load(words, OFFERS) === offers;
  }

  /** Reopens whatever this writer held. Pre: its search will never run again. */
  abandon(): void {
    const { words, writer } = this;
    Atomics.add(words, OFFERS, 1);
    Atomics.store(words, POOL_HEADER_WORDS + writer, 0);
    Atomics.compareExchange(words, ROOT, heldBy(writer), ROOT_OPEN);
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      Atomics.compareExchange(words, slot, heldBy(writer), OPEN);
      Atomics.compareExchange(words, slot, filledBy(writer), FREE);
    }
    this.held = NOTHING_HELD;
  }

  protected isHolding(): boolean {
    return (
      this.held !== NOTHING_HELD && Atomics.load(this.words, this.held) === heldBy(this.writer)
    );
  }

  protected takeRoot(): Int32Array | undefined {
    const state = Atomics.compareExchange(this.words, ROOT, ROOT_OPEN, heldBy(this.writer));
    if (state !== ROOT_OPEN) return undefined;
    this.held = ROOT;
    return new Int32Array(0);
  }

  /** Overdue holders leave many subtrees open. Depth-first order keeps their number down. */
  private takeOffer(): Int32Array | undefined {
    const which = Atomics.load(this.words, PATIENCE) === 0 ? 'largest' : 'smallest';
    const slot = this.claimOpenSlot(which, heldBy(this.writer));
    if (slot === undefined) return undefined;
    this.held = slot;
    return this.cubeAt(slot);
  }

  protected claimOpenSlot(which: 'largest' | 'smallest', state: number): number | undefined {
    const { words } = this;
    const sign = which === 'largest' ? 1 : -1;
    for (;;) {
      let best: number | undefined;
      for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
        if (Atomics.load(words, slot) !== OPEN) continue;
        if (best === undefined || sign * (words[slot + LENGTH] - words[best + LENGTH]) < 0)
          best = slot;
      }
      if (best === undefined || Atomics.compareExchange(words, best, OPEN, state) === OPEN)
        return best;
    }
  }

  protected claimFreeSlot(): number | undefined {
    const { words } = this;
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      if (Atomics.compareExchange(words, slot, FREE, filledBy(this.writer)) !== FREE) continue;
      Atomics.add(words, OFFERS, 1);
      return slot;
    }
    return undefined;
  }

  protected publish(slot: number, length: number, state: typeof OPEN | typeof FREE): void {
    this.words[slot + LENGTH] = length;
    Atomics.store(this.words, slot, state);
    Atomics.add(this.words, OFFERS, 1);
  }

  protected cubeAt(slot: number): Int32Array {
    return this.words.slice(slot + CUBE, slot + CUBE + this.words[slot + LENGTH]);
  }
}

/**
 * The open subtrees of one engine's search, shared by its copies. A subtree is named by a cube:
 * the literals assumed in it. A holder's slot keeps its whole cube even after it gives parts away,
 * so reopening the slot of a dead holder covers all that it left undone.
 *
 * Layout: [root state, offers made], a "hungry" word for each writer, then the slots, each of
 * them [state, cube length, literals...].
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
const OFFERS = 1;
const LENGTH = 1;
const CUBE = 2;

/** States. The root word starts as 0 like the rest, so for it the first two are swapped. */
const FREE = 0;
const OPEN = 1;
const ROOT_OPEN = 0;
const ROOT_CLOSED = 1;
const heldBy = (writer: number): number => 2 + 2 * writer;
const filledBy = (writer: number): number => 3 + 2 * writer;

const NOTHING_HELD = -1;

export class SubtreePool {
  private readonly words: Int32Array;
  private readonly firstSlot: number;
  private held = NOTHING_HELD;

  constructor(
    board: Board,
    engine: number,
    private readonly writer: number,
  ) {
    const size = poolWords(board.shape);
    this.words = board.pools.subarray(engine * size, (engine + 1) * size);
    this.firstSlot = POOL_HEADER_WORDS + board.shape.writers;
  }

  /** Takes the largest open subtree. If there is none, it lets the holders know. */
  take(): Int32Array | undefined {
    assert(this.held === NOTHING_HELD, 'a copy holds one subtree at a time');
    const cube = this.takeRoot() ?? this.takeOffer();
    Atomics.store(this.words, POOL_HEADER_WORDS + this.writer, cube ? 0 : 1);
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
   * Gives away the part of the held subtree that `splitOff` cuts from it. `splitOff` is called only
   * once there is room, writes a cube to its argument, and returns the length, or 0 to cut nothing.
   */
  offer(splitOff: (cube: Int32Array) => number): boolean {
    assert(this.isHolding(), 'only its holder splits a subtree');
    const { words } = this;
    for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
      if (Atomics.compareExchange(words, slot, FREE, filledBy(this.writer)) !== FREE) continue;
      const length = splitOff(words.subarray(slot + CUBE, slot + CUBE + MAX_CUBE_LENGTH));
      assert(length >= 0 && length <= MAX_CUBE_LENGTH, 'a cube fits its slot');
      words[slot + LENGTH] = length;
      Atomics.store(words, slot, length > 0 ? OPEN : FREE);
      Atomics.add(words, OFFERS, 1);
      return length > 0;
    }
    return false;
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

  private isHolding(): boolean {
    return (
      this.held !== NOTHING_HELD && Atomics.load(this.words, this.held) === heldBy(this.writer)
    );
  }

  private takeRoot(): Int32Array | undefined {
    const state = Atomics.compareExchange(this.words, ROOT, ROOT_OPEN, heldBy(this.writer));
    if (state !== ROOT_OPEN) return undefined;
    this.held = ROOT;
    return new Int32Array(0);
  }

  private takeOffer(): Int32Array | undefined {
    const { words } = this;
    for (;;) {
      let best = NOTHING_HELD;
      for (let slot = this.firstSlot; slot < words.length; slot += POOL_SLOT_WORDS) {
        if (Atomics.load(words, slot) !== OPEN) continue;
        if (best === NOTHING_HELD || words[slot + LENGTH] < words[best + LENGTH]) best = slot;
      }
      if (best === NOTHING_HELD) return undefined;
      if (Atomics.compareExchange(words, best, OPEN, heldBy(this.writer)) !== OPEN) continue;
      this.held = best;
      return words.slice(best + CUBE, best + CUBE + words[best + LENGTH]);
    }
  }
}

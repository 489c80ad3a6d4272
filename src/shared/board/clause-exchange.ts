/**
 * Learnt clauses travel through lock-free rings, one for each sender. A ring is a count of the
 * words written so far, then records of [size, LBD, literals...]. A sender never waits: a reader
 * that falls too far behind skips ahead and loses clauses, which costs only speed.
 */
import { assert } from '../base/assert.js';
import { type Board, RING_CAPACITY, RING_WORDS } from './board.js';
import type { Witness } from './witness.js';

export const MAX_SHARED_SIZE = 2048;
/** In place of an LBD, it marks a core: a clause that says which objective literals clash. */
export const CORE_LBD = -1;
const RECORD_HEADER = 2;
const MASK = RING_CAPACITY - 1;
/** Further behind than this, the record being written may already cover the reader's. */
const MAX_LAG = RING_CAPACITY - RECORD_HEADER - MAX_SHARED_SIZE;

export class ClauseExchange {
  /** The clause that the last `receive` returned. */
  readonly received = new Int32Array(MAX_SHARED_SIZE);
  receivedLbd = 0;

  private readonly words: Int32Array;
  private readonly cursors: Int32Array;

  constructor(
    board: Board,
    private readonly ownRing: number,
    private readonly witness?: Witness,
  ) {
    this.words = board.rings;
    this.cursors = new Int32Array(board.shape.rings);
  }

  /**
   * Pre: the literals are over the problem's own variables and its selectors, and
   * every model better than the shared upper bound satisfies the clause. One that rests on a
   * guessed bound, a subtree's assumptions or a dominance rule must stay private.
   */
  send(lits: Int32Array, start: number, size: number, lbd: number): void {
    assert(size >= 1 && size <= MAX_SHARED_SIZE, 'a shared clause fits a record');
    assert(
      this.witness?.admitsClause(lits, start, size) ?? true,
      'a shared clause admits the witness',
    );
    const { words } = this;
    const ring = this.ownRing * RING_WORDS;
    let head = Atomics.load(words, ring);
    Atomics.store(words, ring + 1 + (head++ & MASK), size);
    Atomics.store(words, ring + 1 + (head++ & MASK), lbd);
    for (let i = 0; i < size; i++)
      Atomics.store(words, ring + 1 + (head++ & MASK), lits[start + i]);
    Atomics.store(words, ring, head);
  }

  /** Puts another sender's next clause in `received` and returns its size, or 0 if none waits. */
  receive(): number {
    for (let sender = 0; sender < this.cursors.length; sender++) {
      const size = sender === this.ownRing ? 0 : this.receiveFrom(sender);
      if (size > 0) return size;
    }
    return 0;
  }

  private receiveFrom(sender: number): number {
    const { words, cursors, received } = this;
    const ring = sender * RING_WORDS;
    const start = cursors[sender];
    if (Atomics.load(words, ring) === start) return 0;

    let at = start;
    const size = Math.min(Atomics.load(words, ring + 1 + (at++ & MASK)), MAX_SHARED_SIZE);
    this.receivedLbd = Atomics.load(words, ring + 1 + (at++ & MASK));
    for (let i = 0; i < size; i++) received[i] = Atomics.load(words, ring + 1 + (at++ & MASK));

    // Checked after the copy, since the sender may have lapped us during it.
    const head = Atomics.load(words, ring);
    const intact = (head - start) >>> 0 <= MAX_LAG;
    cursors[sender] = intact ? at : head;
    return intact ? size : 0;
  }
}

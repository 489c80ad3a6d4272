/**
 * Learnt clauses travel through lock-free rings, one for each sender. A ring is a count of the
 * words written so far, then records of [size, LBD, tag, literals...]. A tag other than 0 keeps a
 * clause to one team. A sender never waits: a reader that falls too far behind skips ahead and
 * loses clauses, which costs only speed.
 */
import { assert } from '../base/assert.js';
import { type Board, RING_CAPACITY, RING_WORDS } from './board.js';
import type { Witness } from './witness.js';

export const MAX_SHARED_SIZE = 2048;
/** In place of an LBD, it marks a core: a clause that says which objective literals clash. */
export const CORE_LBD = -1;
const RECORD_HEADER = 3;
const MASK = RING_CAPACITY - 1;
/** Further behind than this, the record being written may already cover the reader's. */
const MAX_LAG = RING_CAPACITY - RECORD_HEADER - MAX_SHARED_SIZE;

export class ClauseExchange {
  /** The clause that the last `receive` returned. */
  readonly received = new Int32Array(MAX_SHARED_SIZE);
  receivedLbd = 0;
  /** Those that search on this board. */
  readonly threads: number;

  private readonly words: Int32Array;
  private readonly cursors: Int32Array;
  /** The ring that is being read. */
  private sender = 0;

  constructor(
    board: Board,
    private readonly ownRing: number,
    private readonly witness?: Witness,
  ) {
    this.threads = board.shape.writers - 1;
    this.words = board.rings;
    this.cursors = new Int32Array(board.shape.rings);
  }

  /**
   * Pre: the literals are over the problem's own variables and its selectors, or a team's, and
   * every model better than the shared upper bound satisfies the clause. One that rests on a
   * guessed bound, a subtree's assumptions or a dominance rule must stay private.
   */
  send(lits: Int32Array, start: number, size: number, lbd: number, tag = 0): void {
    assert(size >= 1 && size <= MAX_SHARED_SIZE, 'a shared clause fits a record');
    assert(
      tag !== 0 || (this.witness?.admitsClause(lits, start, size) ?? true),
      'a shared clause admits the witness',
    );
    const { words } = this;
    const ring = this.ownRing * RING_WORDS;
    let head = Atomics.load(words, ring);
    Atomics.store(words, ring + 1 + (head++ & MASK), size);
    Atomics.store(words, ring + 1 + (head++ & MASK), lbd);
    Atomics.store(words, ring + 1 + (head++ & MASK), tag);
    for (let i = 0; i < size; i++)
      Atomics.store(words, ring + 1 + (head++ & MASK), lits[start + i]);
    Atomics.store(words, ring, head);
  }

  /**
   * Puts another sender's next clause in `received` and returns its size, or 0 once all rings have
   * been read. It skips the clauses of other teams than that of `tag`.
   */
  receive(tag = 0): number {
    const { words, cursors } = this;
    for (; this.sender < cursors.length; this.sender++) {
      const { sender } = this;
      if (sender === this.ownRing) continue;
      while (Atomics.load(words, sender * RING_WORDS) !== cursors[sender]) {
        const size = this.readRecord(sender, tag);
        if (size > 0) return size;
      }
    }
    this.sender = 0;
    return 0;
  }

  /** Returns 0 if it is not for this reader, or is lost. */
  private readRecord(sender: number, ownTag: number): number {
    const { words, cursors, received } = this;
    const ring = sender * RING_WORDS;
    const start = cursors[sender];
    let at = start;
    const size = Math.min(Atomics.load(words, ring + 1 + (at++ & MASK)), MAX_SHARED_SIZE);
    this.receivedLbd = Atomics.load(words, ring + 1 + (at++ & MASK));
    const tag = Atomics.load(words, ring + 1 + (at++ & MASK));
    const copied = tag === 0 || tag === ownTag ? size : 0;
    for (let i = 0; i < copied; i++) received[i] = Atomics.load(words, ring + 1 + (at++ & MASK));

    // Checked after the copy, since the sender may have lapped us during it.
    const head = Atomics.load(words, ring);
    const intact = (head - start) >>> 0 <= MAX_LAG;
    cursors[sender] = intact ? start + RECORD_HEADER + size : head;
    return intact ? copied : 0;
  }
}

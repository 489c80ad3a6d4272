/** Work stealing for any depth-first search: the engine walks a subtree, and this deals them out. */
import { assert } from '../base/assert.js';
import type { CounterTable, Counters, Search } from './engine.js';
import type { SubtreePool } from '../board/subtree-pool.js';

export interface TreeSearch {
  /**
   * Starts on the subtree in which all of `cube` is true; an empty cube is the root. No dominance
   * rule may fix a variable of the cube the other way.
   */
  enter(cube: Int32Array): void;
  /** Searches for one slice, and says whether the subtree is now closed. */
  advance(): boolean;
  /**
   * Drops the shallowest branch not yet tried from this search, writes its cube (the entered one,
   * then the decisions that lead to it) and returns the length. Returns 0 and drops nothing if
   * there is no such branch or its cube does not fit.
   */
  splitOff(cube: Int32Array): number;
  /**
   * The estimated fraction of the whole tree that this search has closed, over all the subtrees it
   * entered and without those it gave away. A branch under d decisions counts for about 2^-d.
   */
  closedFraction(): number;
}

export const TREE_COUNTERS = {
  subtreesTaken: 'subtrees taken from the shared pool',
  subtreesGiven: 'subtrees given to the shared pool',
} satisfies CounterTable;

export function* searchTree(
  tree: TreeSearch,
  { subtrees, counters }: { subtrees: SubtreePool; counters: Counters<typeof TREE_COUNTERS> },
): Search {
  const splitOff = (cube: Int32Array): number => tree.splitOff(cube);
  while (!subtrees.isExhausted()) {
    const cube = subtrees.take();
    if (!cube) {
      yield 'waiting';
      continue;
    }
    counters.subtreesTaken++;
    tree.enter(cube);
    while (!tree.advance()) {
      while (subtrees.isWanted() && subtrees.offer(splitOff)) counters.subtreesGiven++;
      const closed = tree.closedFraction();
      assert(closed >= 0, 'progress is a number, and not negative');
      // A search that restarts has no branches to put aside, and measures no progress.
      if (closed > 0 && subtrees.isOverdue() && subtrees.offer(splitOff)) counters.subtreesGiven++;
      yield closed;
    }
    subtrees.close();
  }
  return 'exhausted';
}

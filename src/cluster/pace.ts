/** How often a node talks to the server, and how finely it records its work. */

export interface Timing {
  /** After this long without a report, a node's subtrees are opened to others. */
  readonly leaseMilliseconds: number;
  /** Between two reports, unless a subtree is wanted sooner. */
  readonly roundMilliseconds: number;
  /** Between two looks at whether one is. */
  readonly lookMilliseconds: number;
  /** Between two lists of the cubes that are left. */
  readonly listMilliseconds: number;
  /** The slices for which a thread may hold a subtree at first; see `SubtreePool.isOverdue`. */
  readonly leastPatience: number;
}

export const TIMING: Timing = {
  leaseMilliseconds: 5000,
  roundMilliseconds: 40,
  lookMilliseconds: 8,
  listMilliseconds: 500,
  leastPatience: 64,
};

/** Large models could otherwise fill the network. */
const MAX_BYTES_PER_MILLISECOND = 1000;
/** However many nodes there are, the server gets a thousand regular reports a second at most. */
const MILLISECONDS_PER_NODE = 1;
const REPORTS_PER_LEASE = 4;

/** The milliseconds from a round of `bytes` to the next. */
export function restAfter(
  bytes: number,
  nodeCount: number,
  { leaseMilliseconds, roundMilliseconds, lookMilliseconds }: Timing,
): { least: number; usual: number } {
  const most = leaseMilliseconds / REPORTS_PER_LEASE;
  return {
    least: Math.min(most, Math.max(lookMilliseconds, bytes / MAX_BYTES_PER_MILLISECOND)),
    usual: Math.min(most, Math.max(roundMilliseconds, nodeCount * MILLISECONDS_PER_NODE)),
  };
}

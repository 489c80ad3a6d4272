/** How often a node talks to the server, and how finely it records its work. */

export interface Timing {
  /** After this long without a report, a node's subtrees are opened to others. */
  readonly leaseMilliseconds: number;
  /** Between two reports at first, unless a subtree is wanted sooner. */
  readonly roundMilliseconds: number;
  /** Between two lists of the cubes that are left. */
  readonly listMilliseconds: number;
  /** The slices for which a thread may hold a subtree at first; see `SubtreePool.isOverdue`. */
  readonly leastPatience: number;
}

export const TIMING: Timing = {
  leaseMilliseconds: 5000,
  roundMilliseconds: 40,
  listMilliseconds: 500,
  leastPatience: 64,
};

/** Large models could otherwise fill the network. */
const MAX_BYTES_PER_MILLISECOND = 1000;
/** However many nodes there are, the server gets a thousand regular reports a second at most. */
const MILLISECONDS_PER_NODE = 1;
const REPORTS_PER_LEASE = 4;
/** Late news cost a run about one round, so a long run can afford long ones, which cost less CPU. */
const ROUND_PER_AGE = 0.01;
const LONG_ROUND_MILLISECONDS = 250;
const LOOKS_PER_ROUND = 5;

/** Milliseconds from one round to the next. */
export interface Rest {
  readonly least: number;
  readonly usual: number;
  /** Between two looks at whether a subtree is wanted, which cuts the rest short. */
  readonly look: number;
}

/** After a round of `bytes`, `age` milliseconds into the node's race. */
export function restAfter(
  { bytes, age, nodeCount }: { bytes: number; age: number; nodeCount: number },
  { leaseMilliseconds, roundMilliseconds }: Timing,
): Rest {
  const most = leaseMilliseconds / REPORTS_PER_LEASE;
  const round = Math.max(roundMilliseconds, Math.min(ROUND_PER_AGE * age, LONG_ROUND_MILLISECONDS));
  const look = Math.min(most, round) / LOOKS_PER_ROUND;
  return {
    least: Math.min(most, Math.max(look, bytes / MAX_BYTES_PER_MILLISECOND)),
    usual: Math.min(most, Math.max(round, nodeCount * MILLISECONDS_PER_NODE)),
    look,
  };
}

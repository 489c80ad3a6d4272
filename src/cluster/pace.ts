/** How often a node talks to the server, and how finely it records its work. */
import { NOMINAL_SLICE_SECONDS } from '../shared/engine/engine.js';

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
  leastPatience: 96,
};

/** Large models could otherwise fill the network. */
const MAX_BYTES_PER_MILLISECOND = 1000;
/** However many nodes there are, the server gets a thousand regular reports a second at most. */
const MILLISECONDS_PER_NODE = 1;
const REPORTS_PER_LEASE = 4;
/** The share of a run's time that a thread may spend on work which is not yet on record. */
const SHARE_AT_RISK = 1 / 32;
const MAX_PATIENCE = 8192;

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

/** Splitting a subtree costs a little, so a longer run does it less often. */
export function patienceAfter(milliseconds: number, { leastPatience }: Timing): number {
  const slices = (SHARE_AT_RISK * milliseconds) / 1000 / NOMINAL_SLICE_SECONDS;
  return Math.min(MAX_PATIENCE, leastPatience + Math.floor(slices));
}

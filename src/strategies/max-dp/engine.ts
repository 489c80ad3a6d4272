import { type Counters, declinesHugeWeights, type Engine } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, integer, untunable } from '../../shared/engine/options.js';

/** A clause over this many variables still fits in a small integer, at two bits for each. */
export const MAX_WIDTH = 15;

const OPTIONS = {
  maxWidth: untunable(
    integer(MAX_WIDTH, [0, MAX_WIDTH], 'give up if the order has a greater induced width'),
  ),
  recoding: flag(true, 'write the many-valued variables of a direct encoding in binary'),
  minFill: flag(true, 'eliminate the variable that adds the fewest edges, not the least connected'),
  absorption: flag(true, 'drop the clauses of a bucket that one of its hard clauses subsumes'),
  splitting: flag(true, 'saturate a crowded bucket by splitting its clauses to full length'),
};

const COUNTERS = {
  width: 'induced width of the order, as far as it got',
  recodedDomains: 'many-valued variables written in binary',
  fillEdges: 'edges that the order adds to the interaction graph',
  eliminated: 'variables eliminated',
  resolutions: 'max-resolution steps',
  absorbed: 'clauses subsumed by a hard clause of their bucket',
  splitBuckets: 'buckets saturated by splitting',
};

export type MaxDpOptions = typeof OPTIONS;
export type MaxDpCounterTable = typeof COUNTERS;
export type MaxDpCounters = Counters<typeof COUNTERS>;

function declines(features: Features): string | undefined {
  if (Math.max(features.longestHard, features.longestSoft) > MAX_WIDTH + 1)
    return `a clause has more than ${MAX_WIDTH + 1} literals, so the width is too great`;
  return declinesHugeWeights(features);
}

/**
 * What a graphical model looks like when it is written out: a few hard clauses of one sign list the
 * values, and many soft ones price their tuples. It looks dense, but the graph behind it is often
 * thin, and an order shows that in milliseconds.
 */
const looksLikeTables = (features: Features): boolean =>
  features.longestHard >= 3 &&
  features.mixedHardCount === 0 &&
  features.hardShare < 0.5 &&
  features.softDensity >= 1;

/**
 * Otherwise search is quick enough on a small formula, and a dense one is never thin. Of the others, sparse
 * Max-2-SAT and sparse graphs can leave the other engines helpless. The rest are mostly circuits
 * and the like, which are seldom thin, so finding that out may take only a little of their time.
 */
function suitability(features: Features): number {
  const { varCount, literalCount, softDensity, longestHard, longestSoft } = features;
  if (looksLikeTables(features)) return 1;
  if (varCount < 200 || literalCount > 48 * varCount) return 0;
  const isSparseGraph = Math.max(longestHard, longestSoft) === 2 && literalCount <= 12 * varCount;
  return isSparseGraph || (longestSoft === 2 && softDensity >= 1) ? 0.3 : 0.02;
}

export const maxDp: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'max-dp',
  summary: 'variable elimination by max-resolution, for formulas of small induced width',
  complete: true,
  parallelism: 'single',
  options: OPTIONS,
  counters: COUNTERS,
  declines,
  suitability,
  memory: ({ varCount, literalCount }) => 2 ** 22 + 400 * varCount + 60 * literalCount,
  load: () => import('./search.js'),
};

/** What the engines on this kernel share in their descriptors. It imports no search code. */
import { type CounterTable, declinesHugeWeights } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, integer, type OptionTable, untunable } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

export const BNB_OPTIONS = {
  pureLiteral: flag(true, 'satisfy a literal whose negation is in no clause'),
  emptyUnit: flag(true, 'satisfy a unit clause whose weight would reach the upper bound'),
  dominatingUnit: flag(true, 'satisfy a unit clause that outweighs all clauses against it'),
  sliceWork: untunable(integer(400_000, [1, 10_000_000], 'steps between two pauses')),
} satisfies OptionTable;

export const BNB_COUNTERS = {
  nodes: 'nodes of the search tree',
  pureLiterals: 'variables fixed by the pure literal rule',
  emptyUnits: 'variables fixed by the empty-unit rule',
  dominatingUnits: 'variables fixed by the dominating unit rule',
  ...TREE_COUNTERS,
} satisfies CounterTable;

export const PAIR_OPTIONS = {
  almostCommon: flag(true, 'Rule 1: resolve binary clauses that differ in one sign'),
  almostCommonTernary: flag(true, 'Rule 1: resolve ternary clauses that differ in one sign'),
  complementaryUnits: flag(true, 'Rule 2: turn opposite unit clauses into cost'),
} satisfies OptionTable;

export const PAIR_COUNTERS = {
  rule1: 'uses of Rule 1 on binary clauses',
  rule1Ternary: 'uses of Rule 1 on ternary clauses',
  rule2: 'uses of Rule 2',
} satisfies CounterTable;

/** A node takes time linear in the formula and is not interrupted, so the size must be capped. */
const MAX_LITERALS = 3_000_000;

export const bnbDeclines = (features: Features): string | undefined =>
  features.literalCount > MAX_LITERALS
    ? `it has more than ${MAX_LITERALS} literals`
    : declinesHugeWeights(features);

export const bnbMemory = ({ varCount, literalCount, hardCount, softCount }: Features): number =>
  2 ** 20 + 600 * varCount + 80 * literalCount + 80 * (hardCount + softCount);

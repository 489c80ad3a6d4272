import {
  BNB_COUNTERS,
  BNB_OPTIONS,
  PAIR_COUNTERS,
  PAIR_OPTIONS,
} from '../../kernels/bnb/options.js';
import type { Counters, CounterTable } from '../../shared/engine/engine.js';
import {
  choice,
  flag,
  integer,
  type OptionTable,
  type OptionValues,
  real,
} from '../../shared/engine/options.js';

/** In the order of the fields of `Options` in `assembly/settings.ts`. */
export const LOOKAHEAD_OPTIONS = {
  propagation: choice(
    'twoQueues',
    ['twoQueues', 'queue', 'stack', 'none'],
    'the lower bound by unit propagation: UP*, UP, UP^S or none',
  ),
  sortedStarts: flag(true, 'propagate and probe first where binary clauses are densest'),
  failedLiterals: flag(true, 'add subsets found by failed literals'),
  likelierFirst: flag(false, 'in that search, start with the literal that is likelier to fail'),
  generalised: flag(true, 'keep the negation of a failed literal and probe on under it'),
  finalRounds: integer(
    4,
    [0, 10],
    'further such rounds where one more subset would close the node',
  ),
  chainRules: flag(true, 'Rules 3 and 4: turn a chain between two unit clauses into cost'),
  cycleRules: flag(true, 'Rules 5 and 6: turn a chain from a unit clause to a cycle into cost'),
  cycleResolution: flag(true, 'resolve the cycle of binary clauses that makes a literal fail'),
  longestCycle: integer(4, [3, 6], 'the most clauses in such a cycle'),
  unitShifting: flag(true, 'shift unit clauses along the binary chains of any other subset'),
  neighbourShare: real(
    0.7,
    [0, 0.9],
    'how far branching weighs a clause by its other literals; the paper has 0',
  ),
  binaryFactor: real(2.5, [1, 8], 'what a binary clause counts for in branching; the paper has 4'),
  longFactor: real(
    0.35,
    [0.1, 1],
    'the factor there for each literal past the third; the paper has 1',
  ),
} satisfies OptionTable;

export const OPTIONS = {
  ...BNB_OPTIONS,
  ...PAIR_OPTIONS,
  ...LOOKAHEAD_OPTIONS,
  forcing: flag(true, 'assign the literals whose negation would lift the bound to the upper one'),
  allTriangles: choice(
    'wide',
    ['never', 'root', 'wide', 'always'],
    'where to resolve all cycles of three binary clauses; wide is the root and extra passes',
  ),
  extraPasses: integer(
    5,
    [0, 20],
    'how often a node may be bounded again while rules add to its cost',
  ),
} satisfies OptionTable;

/** In the order of the fields of `Counters` in `assembly/settings.ts`. */
export const LOOKAHEAD_COUNTERS = {
  propagations: 'literals propagated for lower bounds',
  unitSubsets: 'inconsistent subsets found by unit propagation',
  sortedLists: 'lists of unit clauses or probes that were sorted by density',
  probes: 'literals probed',
  likelierProbes: 'those of the first round that were the likelier of two to fail',
  failedSubsets: 'inconsistent subsets found by failed literals',
  keptLemmas: 'negations of failed literals that probing went on under',
  finalRounds: 'further rounds of probing at nodes that were nearly closed',
  rule3: 'uses of Rule 3',
  rule4: 'uses of Rule 4',
  rule5: 'uses of Rule 5',
  rule6: 'uses of Rule 6',
  cycleResolutions: 'uses of cycle resolution outside Rules 5 and 6',
  longCycles: 'those on more than three clauses',
  unitShifts: 'unit clauses shifted along a binary clause outside the rules',
  neighbourScorings: 'branchings that weighed clauses by their other literals',
  discountedClauses: 'times that a clause counted less in branching for its length',
  forcedLiterals: 'literals assigned because of the lower bound',
} satisfies CounterTable;

export const COUNTERS = {
  ...BNB_COUNTERS,
  ...PAIR_COUNTERS,
  ...LOOKAHEAD_COUNTERS,
  extraPasses: 'times that a node was bounded again because its cost had grown',
} satisfies CounterTable;

export type MaxsatzOptions = OptionValues<typeof OPTIONS>;
export type MaxsatzCounters = Counters<typeof COUNTERS>;

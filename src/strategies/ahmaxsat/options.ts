/** The options and counters of the estimate. `assembly/settings.ts` has them in this order. */
import type { CounterTable } from '../../shared/engine/engine.js';
import { flag, integer, type OptionTable, real } from '../../shared/engine/options.js';

/** The estimate packs a literal into 16 bits. */
export const MAX_VARIABLES = 30_000;

export const ESTIMATE_OPTIONS = {
  multipleSources: flag(true, 'undo a propagation only when it has no source left (MPS)'),
  smallestSubset: flag(true, 'with MPS, choose the source that adds the fewest variables (SIS)'),
  smallestResolvent: flag(true, 'take the step with the smallest resolvent first (SIR)'),
  chains: flag(true, 'keep the max-resolution of a chain between two unit clauses for the subtree'),
  binaryPatternSize: integer(3, [0, 8], 'most clauses in a kept unit clause subset, all binary'),
  ternaryPatternSize: integer(5, [0, 8], 'most clauses in one that has a ternary clause (UCS)'),
  localResolution: flag(true, 'transform other subsets for this node, instead of removing them'),
  longestCompensation: integer(4, [2, 32], 'most literals in a compensation clause for one node'),
  failedLiterals: flag(true, 'look for subsets under an assumed literal'),
  probeBinaries: integer(
    2,
    [0, 8],
    'fewest binary clauses that a probed literal propagates through',
  ),
  optimism: real(4, [0, 16], 'end a pass if this many times its pace falls short; 0 never ends it'),
  persistence: real(2, [0, 16], 'probe again if the gap is at most this many times the last gain'),
  hardening: flag(true, 'treat a clause as hard once its spare weight covers the gap'),
  dynamicExtension: flag(true, 'fix the literals that the lower bound shows to be necessary'),
  unitScore: real(2, [0.1, 16], 'what a unit clause counts in branching; a ternary one counts 1'),
  binaryScore: real(2.4, [0.1, 16], 'what a binary clause counts in branching'),
} satisfies OptionTable;

export const ESTIMATE_COUNTERS = {
  estimates: 'lower bounds computed',
  propagations: 'literals propagated in them',
  keptPropagations: 'propagations that outlived an earlier one (MPS)',
  subsets: 'subsets found',
  subsetClauses: 'clauses in them',
  betterSources: 'sources chosen over the first one (SIS)',
  laterSources: 'those that rest on a literal propagated after the one that they explain',
  reorderedSteps: 'max-resolution steps taken out of reverse propagation order (SIR)',
  keptChains: 'chains transformed for the subtree',
  unitSubsets: 'unit clause subsets transformed for the subtree (UCS)',
  localResolutions: 'subsets transformed for one node',
  compensations: 'compensation clauses added',
  probes: 'literals assumed',
  failedProbes: 'those that led to a conflict',
  skippedCandidates: 'variables not probed for lack of binary clauses',
  abandonedPasses: 'passes of probing that ended early for lack of progress',
  extraPasses: 'passes of probing after the first of an estimate',
  hardenedMembers: 'soft clauses that a subset did not use up, since they covered the gap',
  extensions: 'variables fixed because of a lower bound',
} satisfies CounterTable;

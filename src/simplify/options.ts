import type { Counters, CounterTable } from '../shared/engine/engine.js';
import { flag, integer, type OptionTable, untunable } from '../shared/engine/options.js';

export const SIMPLIFY_OPTIONS = {
  enabled: untunable(flag(true, 'simplify at all; if not, variables keep their numbers')),
  hardening: flag(true, 'make soft clauses hard that outweigh a greedy model'),
  units: flag(true, 'propagate hard unit clauses'),
  equivalences: flag(true, 'replace literals that binary hard clauses make equal'),
  subsumption: flag(false, 'remove and shorten clauses that hard clauses subsume'),
  merging: flag(true, 'merge equal soft clauses, and cancel opposite soft units'),
  dominance: flag(true, 'fix pure literals, and those whose soft unit outweighs all opposition'),
  elimination: flag(true, 'resolve away variables that are in no soft clause'),
  renumbering: flag(true, 'number the remaining variables without gaps'),
  rounds: integer(1, [1, 10], 'the most times that the techniques take turns'),
  effort: integer(3, [0, 1000], 'steps per literal that a technique may take in one turn'),
} satisfies OptionTable;

export const SIMPLIFY_COUNTERS = {
  hardened: 'soft clauses made hard',
  units: 'variables fixed by hard units',
  equivalences: 'variables replaced by an equivalent literal',
  subsumed: 'clauses removed because a hard clause subsumes them',
  strengthened: 'literals removed by self-subsuming resolution',
  merged: 'soft clauses merged into an equal one',
  cancelled: 'pairs of opposite soft units cancelled',
  pure: 'pure literals fixed',
  dominated: 'variables fixed by a dominating soft unit',
  eliminated: 'variables resolved away',
  dropped: 'variables that renumbering left out',
} satisfies CounterTable;

export type SimplifyCounters = Counters<typeof SIMPLIFY_COUNTERS>;

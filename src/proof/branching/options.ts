/** The techniques of branching. The proof is complete with or without each. */
import { flag, type OptionValues } from '../../shared/engine/options.js';

export const BRANCHING_OPTIONS = {
  neighbours: flag(true, 'resolve binary clauses that differ in one sign'),
  inheritedCores: flag(true, 'resolve at once the cores that do not make the formula grow'),
  failedLiterals: flag(true, 'look for cores behind literals that fail both ways'),
  forcedUnits: flag(true, 'make true the unit clauses that are too heavy to falsify'),
};

export type BranchingOptions = OptionValues<typeof BRANCHING_OPTIONS>;

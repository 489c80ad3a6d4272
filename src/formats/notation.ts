/** How the answers to one input are written and read back. */
import { evaluate, type Evaluation, type Formula } from '../shared/problem/formula.js';
import type { Goal } from '../shared/problem/instance.js';
import type { Assignment } from '../shared/problem/literals.js';

export interface Notation {
  readonly goal: Goal;
  /** By variable; undefined if a model is written as a string of 0 and 1. */
  readonly names: readonly string[] | undefined;
  /** A cost as the user knows it: with its decimal places, and negated if it is maximised. */
  formatCost(cost: bigint): string;
}

export const WCNF_NOTATION: Notation = { goal: 'wishes', names: undefined, formatCost: String };

/** An input that has been read, as far as answers to it are concerned. */
export interface Subject extends Notation {
  readonly varCount: number;
  /** Holds a literal of each variable that needs a value. */
  readonly lits: Int32Array;
  evaluate(model: Assignment): Evaluation;
  /** What messages call the clause or constraint with this index. */
  labelOf(index: number): string;
}

export const formulaSubject = (formula: Formula): Subject => ({
  ...WCNF_NOTATION,
  varCount: formula.varCount,
  lits: formula.lits,
  evaluate: (model) => evaluate(formula, model),
  labelOf: (clause) => `clause ${clause + 1}`,
});

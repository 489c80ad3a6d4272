/** How the answers to one input are written and read back. */
import { evaluate, type Evaluation, type Formula } from '../shared/problem/formula.js';
import type { Goal, Names } from '../shared/problem/instance.js';
import type { Assignment } from '../shared/problem/literals.js';

export interface Notation {
  readonly goal: Goal;
  /** Undefined if a model is written as a string of 0 and 1. */
  readonly names: Names | undefined;
  readonly rankCount: number;
  /**
   * A cost as the user knows it: with its decimal places, negated if it is maximised, and as one
   * word for each rank.
   */
  formatCost(cost: bigint): string;
}

export const WCNF_NOTATION: Notation = {
  goal: 'wishes',
  names: undefined,
  rankCount: 1,
  formatCost: String,
};

/** The words of a cost, the highest rank first. */
export const formatCosts = (notation: Notation, cost: bigint): string[] =>
  notation.formatCost(cost).split(' ');

/** An input that has been read, as far as answers to it are concerned. */
export interface Subject extends Notation {
  readonly varCount: number;
  /** Holds a literal of each variable that needs a value. */
  readonly lits: Int32Array;
  evaluate(model: Assignment): Evaluation;
  /** What messages call the clause or constraint with this index. */
  labelOf(index: number): string;
  /** Whether that one is a wish, and no mere term of a sum. */
  isWish(index: number): boolean;
  /** Its position among those that the user stated, from 1. */
  positionOf(index: number): number;
}

export const formulaSubject = (formula: Formula): Subject => ({
  ...WCNF_NOTATION,
  varCount: formula.varCount,
  lits: formula.lits,
  evaluate: (model) => evaluate(formula, model),
  labelOf: (clause) => `clause ${clause + 1}`,
  isWish: () => true,
  positionOf: (clause) => clause + 1,
});

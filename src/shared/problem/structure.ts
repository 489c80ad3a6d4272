/**
 * What a formula's clauses were made from, for the engines that do better with that. It speaks of
 * the formula's own variables, so a formula that carries it is not simplified.
 */
import { evaluateGates, type Ref } from './circuit.js';
import type { Inequality } from './inequality.js';
import type { Theory, WeightedFormula } from './instance.js';
import { type Assignment, isTrue } from './literals.js';

export interface Structure {
  readonly linear?: LinearPart;
  readonly formulas?: FormulaPart;
}

/** The clauses with a variable from `varCount` on encode `rows`, and say nothing else. */
export interface LinearPart {
  readonly varCount: number;
  readonly rows: readonly Inequality[];
}

/**
 * The theory's variables come first in the clauses, and the next ones stand for `meanings`. With
 * those at their true values, a model of the theory extends to one of the clauses at the same cost.
 */
export interface FormulaPart extends Theory<WeightedFormula> {
  readonly meanings: readonly Ref[];
}

/** A row with a larger bound is not handed to floating point, where its steps could get lost. */
export const MAX_ROW_BOUND = 2n ** 15n;

/** A model of the theory, followed by the true values of the meanings. */
export function withMeanings({ gates, meanings }: FormulaPart, model: Assignment): Assignment {
  const values = evaluateGates(gates, model);
  return Uint8Array.from([...model, ...meanings.map((ref) => Number(isTrue(values, ref)))]);
}

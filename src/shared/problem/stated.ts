/** The formulas that clauses were compiled from, for an engine that works on those instead. */
import { evaluateGates, type Ref } from './circuit.js';
import type { Theory, WeightedFormula } from './instance.js';
import { type Assignment, isTrue } from './literals.js';

/**
 * The theory's variables come first in the clauses, and the next ones stand for `meanings`. With
 * those at their true values, a model of the theory extends to one of the clauses at the same cost.
 */
export interface StatedFormulas extends Theory<WeightedFormula> {
  readonly meanings: readonly Ref[];
}

/** A model of the theory, followed by the true values of the meanings. */
export function withMeanings({ gates, meanings }: StatedFormulas, model: Assignment): Assignment {
  const values = evaluateGates(gates, model);
  return Uint8Array.from([...model, ...meanings.map((ref) => Number(isTrue(values, ref)))]);
}

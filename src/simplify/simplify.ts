import type { Counters } from '../shared/engine.js';
import type { Formula } from '../shared/formula.js';
import type { Assignment } from '../shared/literals.js';
import type { OptionValues } from '../shared/options.js';
import { type NormalForm, toNormalForm } from './normal-form.js';
import type { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from './options.js';

/** A problem with the same optimum as its formula, after `offset` and `scale`. */
export interface Simplified extends NormalForm {
  /** A model of the problem, if simplification came across one. */
  readonly firstModel?: Assignment;
  /** Turns a model of the problem into one of the formula that costs no more. */
  restore(model: Assignment): Assignment;
  /** The values that a model of the formula gives to the problem's variables. */
  project(model: Assignment): Assignment;
}

export interface SimplifyContext {
  readonly options: OptionValues<typeof SIMPLIFY_OPTIONS>;
  readonly counters: Counters<typeof SIMPLIFY_COUNTERS>;
}

/** Yields every few milliseconds. The result is undefined if the hard clauses have no model. */
export function* simplify(
  formula: Formula,
  context: SimplifyContext,
): Generator<void, Simplified | undefined, void> {
  void context;
  const normal = yield* toNormalForm(formula);
  return normal && { ...normal, restore: (model) => model.slice(), project: (model) => model };
}

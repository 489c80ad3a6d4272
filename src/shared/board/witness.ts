/**
 * An optimal model that a test hands over, for the checked build to hold each claim against.
 *
 * Every claim of an engine is about the models that beat the shared upper bound. So the witness
 * binds only until a model as good as itself is published, and admits anything after that.
 * A dominance rule may discard the witness and keep another optimal model. What rests on one is
 * therefore never held against the witness, but it is never shared either, and the bounds that it
 * leads to must still admit the witness's cost.
 */
import { type Assignment, isTrue, type Lit } from '../problem/literals.js';
import { costOf, type Problem, withSelectors } from '../problem/problem.js';
import { type Board, UPPER } from './board.js';

export class Witness {
  readonly cost: bigint;
  /** Of the problem's variables and then its selectors. */
  readonly values: Assignment;

  constructor(
    private readonly board: Board,
    problem: Problem,
    model: Assignment,
  ) {
    this.cost = costOf(problem, model)!;
    this.values = withSelectors(problem, model);
  }

  get isBinding(): boolean {
    return this.cost < Atomics.load(this.board.bounds, UPPER);
  }

  admitsLowerBound(bound: bigint): boolean {
    return bound <= this.cost || !this.isBinding;
  }

  admitsClause(lits: ArrayLike<Lit>, start = 0, size = lits.length): boolean {
    for (let at = start; at < start + size; at++) if (isTrue(this.values, lits[at])) return true;
    return !this.isBinding;
  }
}

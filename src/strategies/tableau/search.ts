/** The tableau as an engine. It keeps its own best cost, in the weights of the formulas. */
import { Completer } from '../../kernels/cdcl/completion.js';
import { assert } from '../../shared/base/assert.js';
import type { Search } from '../../shared/engine/engine.js';
import { InternalError } from '../../shared/base/errors.js';
import { assess, clausesAsFormulas } from '../../shared/problem/instance.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { type StatedFormulas, withMeanings } from '../../shared/problem/stated.js';
import type { Context } from './engine.js';
import { Tableau } from './tableau.js';

/** Formulas looked at, where opening a branch counts as some more. */
const SLICE_WORK = 10_000;
const BRANCH_WORK = 20;

export function* search(context: Context): Search {
  const { problem, options, counters } = context;
  const theory = problem.stated ?? formulasOf(problem);
  const incumbent = new Incumbent(context, theory, yield* Completer.of(problem));
  const tableau = new Tableau(theory);
  const isTooCostly = (cost: bigint): boolean => options.bounding && !incumbent.isBeatenBy(cost);
  let work = 0;

  function* attempt(lemmas: boolean, branchLimit: number): Generator<void, boolean, void> {
    let branches = 0;
    for (const { branch, end } of tableau.grow({ lemmas, isTooCostly })) {
      if (++branches > branchLimit) return false;
      counters.nodes++;
      if (lemmas) counters.lemmaNodes++;
      if (end !== 'split') counters[end]++;
      if (end === 'saturated' && incumbent.isBeatenBy(branch.cost)) {
        incumbent.take(branch.toModel(theory.varCount));
        assert(!incumbent.isBeatenBy(branch.cost), 'a branch costs no less than its model');
      }
      work += BRANCH_WORK + branch.formulas.length + branch.nodes.length;
      if (work < SLICE_WORK) continue;
      work = 0;
      yield;
      incumbent.catchUp();
    }
    return true;
  }

  incumbent.catchUp();
  if (yield* attempt(false, options.plainBranches)) return 'exhausted';
  return options.lemmas && (yield* attempt(true, Infinity)) ? 'exhausted' : 'gave-up';
}

const formulasOf = (problem: Problem): StatedFormulas => ({
  ...clausesAsFormulas(problem, problem.exactWeights),
  meanings: [],
});

/** The board never has a worse model than this one, so what cannot beat it cannot beat the board. */
class Incumbent {
  private cost: bigint | undefined;
  private seenUpper: bigint | undefined;

  constructor(
    private readonly context: Context,
    private readonly theory: StatedFormulas,
    private readonly completer: Completer,
  ) {}

  isBeatenBy(cost: bigint): boolean {
    return this.cost === undefined || cost < this.cost;
  }

  take(model: Assignment): void {
    const { cost } = assess(this.theory, model);
    if (!this.isBeatenBy(cost)) return;
    const completed = this.completer.complete(withMeanings(this.theory, model));
    if (!completed) throw new InternalError('a model of the formulas is not one of their clauses');
    this.cost = cost;
    this.context.bounds.offerModel(completed);
  }

  /** Takes the board's model, if that has changed. */
  catchUp(): void {
    const { bounds, problem } = this.context;
    bounds.poll();
    if (bounds.exactUpper === this.seenUpper) return;
    this.seenUpper = bounds.exactUpper;
    const model = new Uint8Array(problem.varCount);
    if (bounds.readBestModel(model)) this.take(model.subarray(0, this.theory.varCount));
  }
}

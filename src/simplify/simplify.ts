import { assert, CHECKED } from '../shared/base/assert.js';
import type { Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { OptionValues } from '../shared/engine/options.js';
import { costOf, type Problem } from '../shared/problem/problem.js';
import { compact, type Compacted } from './compaction.js';
import { fixDominatingLiterals } from './dominance.js';
import { eliminateVariables } from './elimination.js';
import { substituteEquivalences } from './equivalences.js';
import { hardenHeavyClauses } from './hardening.js';
import { mergeSoftClauses } from './merging.js';
import { type NormalForm, toNormalForm } from './normal-form.js';
import { Occurrences } from './occurrences.js';
import type { SIMPLIFY_OPTIONS, SimplifyCounters } from './options.js';
import type { Reconstruction } from './reconstruction.js';
import { toNewNumbers, toOldNumbers, withoutGaps } from './renumbering.js';
import { ClauseStore } from './store.js';
import { subsume } from './subsumption.js';
import { propagateUnits } from './units.js';
import { type Sliced, Work } from './work.js';

/** A problem with the same optimum as its formula, after `offset` and `scale`. */
export interface Simplified extends NormalForm {
  /** A model of the problem, if simplification came across one. */
  readonly firstModel?: Assignment;
  /** Turns a model of the problem into one of the formula that costs the same. */
  restore(model: Assignment): Assignment;
  /** Turns a model of the formula into one of the problem that costs no more. */
  project(model: Assignment): Assignment;
}

export interface SimplifyContext {
  readonly options: OptionValues<typeof SIMPLIFY_OPTIONS>;
  readonly counters: SimplifyCounters;
  /** An engine reads the stated formulas. They speak of the formula's variables, which then stay. */
  readonly keepsStated?: boolean;
  /** Is offered the problem before the techniques start, if any will. Says whether it keeps it. */
  readonly onStart?: ((unsimplified: Simplified) => boolean) | undefined;
}

/** The techniques of one round, in order, each with the option that turns it on. */
const TECHNIQUES = [
  ['equivalences', substituteEquivalences],
  ['subsumption', subsume],
  ['merging', mergeSoftClauses],
  ['dominance', fixDominatingLiterals],
  ['elimination', eliminateVariables],
] as const;

/** Yields every few milliseconds. The result is undefined if the hard clauses have no model. */
export function* simplify(
  formula: Formula,
  context: SimplifyContext,
): Sliced<Simplified | undefined> {
  const { options } = context;
  const stated = context.keepsStated ? formula.stated : undefined;
  const enabled = options.enabled && !stated;
  const literalCount = formula.starts[formula.clauseCount] + (formula.rows?.lits.length ?? 0);
  const hasManyGaps = formula.varCount > 2 * literalCount;
  if (hasManyGaps && enabled && options.renumbering) return yield* simplifySparse(formula, context);

  const normal = yield* toNormalForm(formula);
  if (!normal) return undefined;
  const unsimplified: Simplified = {
    ...normal,
    problem: { ...normal.problem, stated },
    restore: (model) => model.slice(),
    project: (model) => model,
  };
  if (!enabled) return unsimplified;
  const isKept = context.onStart?.(unsimplified);

  const store = yield* createStore(
    isKept ? withOwnArrays(normal.problem) : normal.problem,
    context,
  );
  const witness = options.hardening ? yield* hardenHeavyClauses(store) : undefined;
  yield* runRounds(store, context);
  if (store.refuted) return undefined;
  if (CHECKED) store.checkInvariants();
  const compacted = yield* compact(store, options.renumbering);
  return {
    problem: compacted.problem,
    offset: normal.offset + normal.scale * compacted.offset,
    scale: normal.scale * compacted.scale,
    ...modelMaps(formula.varCount, compacted, store.reconstruction, witness),
  };
}

function* simplifySparse(
  sparse: Formula,
  context: SimplifyContext,
): Sliced<Simplified | undefined> {
  const { formula, origins } = yield* withoutGaps(sparse);
  context.counters.dropped += sparse.varCount - formula.varCount;
  const withGaps = (dense: Simplified): Simplified => ({
    ...dense,
    restore: (model) => toOldNumbers(dense.restore(model), origins, sparse.varCount),
    project: (model) => dense.project(toNewNumbers(model, origins)),
  });
  const onStart = (dense: Simplified): boolean => context.onStart?.(withGaps(dense)) ?? false;
  const simplified = yield* simplify(formula, { ...context, onStart });
  return simplified && withGaps(simplified);
}

/** The store rewrites these in place. */
const withOwnArrays = (problem: Problem): Problem => ({
  ...problem,
  starts: problem.starts.slice(),
  lits: problem.lits.slice(),
  exactWeights: problem.exactWeights.slice(),
});

function* createStore(
  problem: Problem,
  { options, counters }: SimplifyContext,
): Sliced<ClauseStore> {
  const work = new Work(options.effort, problem.lits.length);
  const store = new ClauseStore(problem, yield* Occurrences.of(problem, work), work, counters);
  yield* work.range(0, problem.clauseCount, (clause) => store.admit(clause));
  return store;
}

function* runRounds(store: ClauseStore, { options, counters }: SimplifyContext): Sliced {
  const changes = (): number => Object.values(counters).reduce((sum, count) => sum + count);
  if (options.units) yield* propagateUnits(store);
  for (let round = 0, before = -1; round < options.rounds && changes() > before; round++) {
    before = changes();
    for (const [name, technique] of TECHNIQUES) {
      if (store.refuted) return;
      if (options[name]) yield* technique(store);
      if (options.units && !store.refuted) yield* propagateUnits(store);
    }
  }
  if (options.merging) yield* mergeSoftClauses(store);
}

/** Apart from `simplify`, so that these closures do not keep the store alive. */
function modelMaps(
  varCount: number,
  { problem, origins }: Compacted,
  reconstruction: Reconstruction,
  witness: Assignment | undefined,
): Omit<Simplified, keyof NormalForm> {
  const isSolved = problem.clauseCount === 0;
  const firstModel = isSolved
    ? new Uint8Array(problem.varCount)
    : witness && toNewNumbers(witness, origins);
  assert(
    !firstModel || costOf(problem, firstModel) !== undefined,
    'the first model survives simplification',
  );
  return {
    firstModel,
    restore(model) {
      const values = toOldNumbers(model, origins, varCount);
      reconstruction.extend(values);
      return values;
    },
    project(model) {
      const values = toNewNumbers(model, origins);
      if (!firstModel) return values;
      // A model that falsifies a hardened clause has no counterpart, but the witness is no worse.
      const cost = costOf(problem, values);
      return cost !== undefined && cost <= costOf(problem, firstModel)!
        ? values
        : firstModel.slice();
    },
  };
}

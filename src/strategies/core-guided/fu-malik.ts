/**
 * Fu and Malik's algorithm, with the weight splitting of WMSU1 (Manquinho, Marques-Silva and Planes)
 * and the read-once resolution of Heras and Marques-Silva. Each clause of a core gets a copy with a
 * new relaxation variable, and just one of those may be true.
 */
import { loadHardClauses } from '../../kernels/cdcl/load.js';
import { TRUE } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { least } from '../../shared/base/bigints.js';
import type { Search } from '../../shared/engine/engine.js';
import { type Lit, positive } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import { resolveReadOnceParts, type Transformation } from './read-once-parts.js';
import { TracingSolver } from './trace.js';

const WORK_PER_CLAUSE = 20;

export function* searchFuMalik(context: Context): Search {
  const { problem, options, counters, bounds } = context;
  const { starts, lits, exactWeights } = problem;
  const solver = new TracingSolver(problem.varCount, context, options.readOnceSteps);
  yield* loadHardClauses(solver, problem);
  for (let clause = problem.hardCount; clause < problem.clauseCount; clause++) {
    addSoft(solver, [...lits.subarray(starts[clause], starts[clause + 1])], exactWeights[clause]);
    if (solver.endsSlice()) yield;
  }

  for (let lower = 0n; lower < bounds.exactUpper; bounds.raiseLower(lower)) {
    solver.charge(solver.softs.size);
    if ((yield* solver.solve([...solver.softs.keys()])) === 'sat') {
      bounds.offerModel(solver.model);
      assert(bounds.exactUpper === lower, 'a model of the working formula costs the lower bound');
      break;
    }
    const { inputs, compensations, rest, steps } = transformCore(solver);
    if (solver.inconsistent) break;
    const weight = inputs.map((input) => input.weight).reduce(least);
    lower += weight;
    for (const input of inputs) {
      input.weight -= weight;
      if (input.weight > 0n) continue;
      solver.softs.delete(input.selector);
      solver.addClause([input.selector ^ 1]);
    }
    for (const clause of compensations) addSoft(solver, clause, weight);
    relax(solver, rest, weight);

    counters.cores++;
    counters.coreLiterals += inputs.length;
    counters.relaxedClauses += rest.length;
    if (rest.length === 0) counters.readOnceCores++;
    else if (steps > 0) counters.partlyReadOnceCores++;
  }
  return 'exhausted';
}

function transformCore(solver: TracingSolver): Transformation {
  const inputs = solver.core.map((selector) => solver.softs.get(selector)!);
  const refutation = solver.refutation();
  if (refutation) return resolveReadOnceParts(refutation);
  return { inputs, compensations: [], rest: inputs.map(({ lits }) => lits), steps: 0 };
}

function addSoft(solver: TracingSolver, lits: readonly Lit[], weight: bigint): void {
  if (lits.some((lit) => solver.trail.rootValue(lit) === TRUE)) return;
  const selector = positive(solver.newVar());
  solver.softs.set(selector, { lits, selector, weight });
  solver.addClause([...lits, selector ^ 1]);
  solver.charge(WORK_PER_CLAUSE);
}

/** At most one relaxation variable is true, since each spells its own number in the same bits. */
function relax(solver: TracingSolver, core: readonly (readonly Lit[])[], weight: bigint): void {
  if (core.length < 2) return;
  const bitCount = 32 - Math.clz32(core.length - 1);
  const bits = Array.from({ length: bitCount }, () => positive(solver.newVar()));
  const relaxers = core.map((clause, index) => {
    const relaxer = positive(solver.newVar());
    addSoft(solver, [...clause, relaxer], weight);
    bits.forEach((bit, place) => solver.addClause([relaxer ^ 1, bit ^ ((index >> place) & 1)]));
    return relaxer;
  });
  solver.addClause(relaxers);
}

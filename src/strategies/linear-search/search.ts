/**
 * Linear search: find a model, demand a cheaper one, and go on until that is refuted. It works in
 * stages, each on the weights in whole multiples of some unit, from coarse to fine.
 */
import type { SoftLiterals } from '../../kernels/cdcl/load.js';
import type { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { SLICE_WORK } from '../../kernels/cdcl/solver.js';
import { CORE_COUNTERS, CORE_OPTIONS } from '../../kernels/cores/options.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { followOr, loadSolver } from '../../kernels/cores/teamwork.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import { type Search, zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { Caller } from './caller.js';
import type { Context } from './engine.js';
import { Stage } from './stage.js';
import { coarsened, commonUnit, rankUnit, remainderOf } from './units.js';

/** The calls that may run out of conflicts in a stage that cannot end the search. */
const COARSE_ROUNDS = 6;

export const search = (context: Context): Search => followOr(minimise, context);

function* minimise(context: Context): Search {
  const { problem, bounds, options, counters } = context;
  const { solver, softs } = yield* loadSolver(problem, context);
  const caller = new Caller(solver, context);
  let objective: SoftLiterals = softs;
  for (const lit of objective.weights.keys()) solver.branching.phases.save(lit);
  const hasModel = (): boolean => bounds.exactUpper < UNBOUNDED;
  if (!hasModel() && (yield* caller.solve([], Infinity, hasModel)) === 'unsat') return 'exhausted';

  for (let bits = options.resolution, wantsCores = options.coreSlices > 0; ;) {
    if (options.harden) objective = hardened(objective, caller, context);
    const heavyUnit = options.splitRanks ? rankUnit(objective, problem.ranks) : undefined;
    // Cores would mix the weights of different ranks, so they wait for the last one.
    if (wantsCores && heavyUnit === undefined) {
      wantsCores = false;
      const boosted = yield* boost(objective, solver, context);
      if (!boosted) return 'exhausted';
      objective = boosted;
      continue;
    }

    const exactUnit = heavyUnit ?? commonUnit(objective);
    const unit = coarsened(objective, exactUnit, bits);
    const stage = new Stage(caller, objective, unit, context);
    yield* stage.minimise(unit === exactUnit ? Infinity : COARSE_ROUNDS);
    if (stage.floor > stage.ceiling) return 'exhausted';
    if (stage.floor === stage.ceiling) {
      counters.fixedRanks++;
      yield* stage.close();
      objective = remainderOf(objective, unit, stage.floor);
    } else {
      counters.coarseStages++;
      bits *= 2;
    }
  }
}

/**
 * A short core-guided search leaves a smaller gap to encode (Berg, Demirović and Stuckey). Returns
 * the objective to go on with, or undefined if the cores have finished the proof.
 */
function* boost(
  objective: SoftLiterals,
  solver: SatSolver,
  context: Context,
): Slices<SoftLiterals | undefined> {
  const { options, counters, bounds } = context;
  const tally = zeroCounters(CORE_COUNTERS);
  const setup = { ...context, options: withDefaults(CORE_OPTIONS), counters: tally };
  const cores = new CoreSearch(solver, { ...objective, clauseOf: () => [] }, setup);
  solver.branching.phases.clearGuide();
  const isProved = yield* cores.run(options.coreSlices * SLICE_WORK);
  counters.cores += tally.cores;
  if (isProved) return undefined;

  // Cores that leave most of the gap open only put their counters between the circuit and the
  // problem. A proof has paid for them, though, and cannot go back.
  const rewritten = cores.reformulation();
  const isWorthIt = rewritten.offset - objective.offset >= bounds.exactUpper - rewritten.offset;
  if (!isWorthIt && !solver.proof) return objective;
  counters.reformulations++;
  return rewritten;
}

/** Asserts the soft literals that no better model can break, and returns the rest. */
function hardened(objective: SoftLiterals, caller: Caller, context: Context): SoftLiterals {
  const gap = context.bounds.exactUpper - objective.offset;
  const weights = new Map(objective.weights);
  for (const [lit, weight] of weights) {
    if (weight < gap) continue;
    caller.harden(lit);
    weights.delete(lit);
    context.counters.hardenedLiterals++;
  }
  return { weights, offset: objective.offset };
}

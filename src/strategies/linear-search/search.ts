/**
 * Linear search: find a model, demand a cheaper one, and go on until that is refuted. A short
 * core-guided search goes first, and leaves a smaller gap to encode (Berg, Demirović and Stuckey).
 */
import { loadHardClauses, loadSoftClauses, type SoftLiterals } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { SLICE_WORK } from '../../kernels/cdcl/solver.js';
import { CORE_COUNTERS, CORE_OPTIONS } from '../../kernels/cores/options.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import { gcd, greatest } from '../../shared/base/bigints.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import { type Search, zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { Caller } from './caller.js';
import type { Context } from './engine.js';
import { Stage } from './stage.js';

export function* search(context: Context): Search {
  const { problem, bounds, options, counters } = context;
  const solver = new SatSolver(problem.sharedVarCount, context);
  const caller = new Caller(solver, context);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  for (const lit of softs.weights.keys()) {
    solver.freeze(lit >> 1);
    solver.branching.phases.save(lit);
  }
  const hasModel = (): boolean => bounds.exactUpper < UNBOUNDED;
  if (!hasModel() && (yield* caller.solve([], Infinity, hasModel)) === 'unsat') return 'exhausted';

  let objective: SoftLiterals = softs;
  if (options.coreSlices > 0) {
    const tally = zeroCounters(CORE_COUNTERS);
    const setup = { ...context, options: withDefaults(CORE_OPTIONS), counters: tally };
    const cores = new CoreSearch(solver, softs, setup);
    const isProved = yield* cores.run(options.coreSlices * SLICE_WORK);
    counters.cores += tally.cores;
    if (isProved) return 'exhausted';
    objective = cores.reformulation();
  }

  for (let bits = options.resolution; ;) {
    if (options.harden) objective = hardened(objective, solver, context);
    const unit = unitFor(objective, bits, context);
    const stage = new Stage(caller, objective, unit, context);
    yield* stage.minimise();
    if (stage.floor > stage.ceiling) return 'exhausted';
    if (stage.floor === stage.ceiling) {
      counters.fixedRanks++;
      yield* stage.close();
      objective = remainderOf(objective, unit, stage.floor);
    } else {
      counters.coarseStages++;
      bits += options.resolution;
    }
  }
}

function hardened(
  { weights, offset }: SoftLiterals,
  solver: SatSolver,
  context: Context,
): SoftLiterals {
  const gap = context.bounds.exactUpper - offset;
  const open = new Map(weights);
  for (const [lit, weight] of weights) {
    if (weight < gap) continue;
    solver.proof?.harden(lit);
    solver.addClause([lit]);
    open.delete(lit);
    context.counters.hardenedLiterals++;
  }
  return { weights: open, offset };
}

/** The common divisor of the heaviest rank, or a power of two that leaves `bits` bits of it. */
function unitFor({ weights }: SoftLiterals, bits: number, { problem, options }: Context): bigint {
  const all = [...weights.values()];
  const heaviest = all.reduce(greatest, 1n);
  const rank = (options.splitRanks && problem.ranks.find((least) => least <= heaviest)) || 0n;
  let unit = all.filter((weight) => weight >= rank).reduce(gcd, 0n) || 1n;
  if (all.reduce((s, w) => (w < rank ? s + w : s), 0n) > unit) unit = all.reduce(gcd);
  const spareBits = bits > 0 ? (heaviest / unit).toString(2).length - bits : 0;
  return unit << BigInt(Math.max(0, spareBits));
}

/** What is left to minimise, once every better model is known to spend `count` whole units. */
function remainderOf({ weights, offset }: SoftLiterals, unit: bigint, count: bigint): SoftLiterals {
  const rests = Array.from(weights, ([lit, weight]) => [lit, weight % unit] as const);
  return { weights: new Map(rests.filter(([, rest]) => rest > 0n)), offset: offset + unit * count };
}

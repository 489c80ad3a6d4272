// What one SAT solver takes once it holds a file, before any search. Needs --expose-gc.
import { readFormula } from '../src/formats/read-formula.js';
import { loadHardClauses, loadSoftClauses } from '../src/kernels/cdcl/load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../src/kernels/cdcl/options.js';
import { SatSolver } from '../src/kernels/cdcl/sat-solver.js';
import { inTurns } from '../src/shared/base/turns.js';
import { zeroCounters } from '../src/shared/engine/engine.js';
import { withDefaults } from '../src/shared/engine/options.js';
import { toNormalForm } from '../src/simplify/normal-form.js';

export interface SolverFigures {
  readonly megabytes: number;
  /** Its copies of the clauses of three literals or more. A shorter one is only its watches. */
  readonly copiedMegabytes: number;
  readonly softLiterals: number;
}

function residentMegabytes(): number {
  // The second collection waits for the first to have freed its buffers.
  gc!();
  gc!();
  return process.memoryUsage.rss() / 2 ** 20;
}

const formula = await readFormula(process.argv[2]);
const { problem } = (await inTurns(toNormalForm(formula)))!;
const before = residentMegabytes();
const setup = { options: withDefaults(CDCL_OPTIONS), counters: zeroCounters(CDCL_COUNTERS) };
const solver = new SatSolver(problem.sharedVarCount, setup);
await inTurns(loadHardClauses(solver, problem));
const softs = (await inTurns(loadSoftClauses(solver, problem, false)))!;
const figures: SolverFigures = {
  megabytes: residentMegabytes() - before,
  copiedMegabytes: (Int32Array.BYTES_PER_ELEMENT * solver.clauses.arenaEnd) / 2 ** 20,
  softLiterals: softs.weights.size,
};
// Naming the formula and the problem here keeps them from being freed between the two readings.
console.log(JSON.stringify({ ...figures, clauses: [formula.clauseCount, problem.clauseCount] }));

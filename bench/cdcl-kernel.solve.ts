// The CDCL kernel as a plain SAT solver, for cdcl-kernel.ts to time. Prints one line of JSON.
import { readFormula } from '../src/formats/read-formula.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../src/kernels/cdcl/options.js';
import { type Answer, SatSolver } from '../src/kernels/cdcl/sat-solver.js';
import { SLICE_WORK } from '../src/kernels/cdcl/solver.js';
import { zeroCounters } from '../src/shared/engine/engine.js';
import { nextFalsified } from '../src/shared/problem/formula.js';
import { withDefaults } from '../src/shared/engine/options.js';

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const [file, limit, overrides] = process.argv.slice(2);
const formula = await readFormula(file);
const counters = zeroCounters(CDCL_COUNTERS);
const options = withDefaults(CDCL_OPTIONS, JSON.parse(overrides) as object);
const solver = new SatSolver(formula.varCount, { options, counters });
for (let clause = 0; clause < formula.clauseCount; clause++) {
  solver.addClause(formula.lits, formula.starts[clause], formula.starts[clause + 1]);
}

let answer: Answer = 'unknown';
while (answer === 'unknown' && cpuSeconds() < Number(limit)) answer = solver.search(SLICE_WORK);
if (answer === 'sat' && nextFalsified(formula, solver.model, 0) < formula.clauseCount) {
  throw new Error(`the model breaks a clause of ${file}`);
}
console.log(JSON.stringify({ answer, seconds: cpuSeconds(), work: solver.work, ...counters }));

// Times related solves on one IncrementalSolver against solving each from scratch, and a tiny solve.
// Run after a build: node bench/incremental.js [STRIDE]
// With a stride of N, only every Nth problem is given to solve(), and its time is multiplied by N.
import assert from 'node:assert/strict';
import { buildFormula, IncrementalSolver, solve } from 'maxfolio';

const STRIDE = Number(process.argv[2] ?? 1);
const SOLVES = 100;
const PACKAGES = 1000;
const TINY_SOLVES = 200;

let state = 1;
const below = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
const anyPackage = () => 1 + below(PACKAGES);
const times = (count, make) => Array.from({ length: count }, make);

// Packages with dependencies and conflicts, and a weighted wish for or against each.
const dependency = () => [-anyPackage(), anyPackage(), anyPackage()];
const conflict = () => [-anyPackage(), -anyPackage()];
const hard = [...times(0.7 * PACKAGES, dependency), ...times(0.3 * PACKAGES, conflict)];
const soft = times(PACKAGES, (_, i) => ({
  literals: [below(4) === 0 ? -(i + 1) : i + 1],
  weight: 1 + below(9),
}));
// Before each solve, one conflict is added and one weight changes. One package is ruled out for it.
const changes = times(SOLVES, () => ({
  clause: conflict(),
  wish: below(PACKAGES),
  weight: 1 + below(9),
  assumptions: [-anyPackage()],
}));

async function incrementally() {
  const solver = new IncrementalSolver();
  for (const clause of hard) solver.addHard(clause);
  const positions = soft.map(({ literals, weight }) => solver.addSoft(literals, weight));
  const costs = [];
  for (const { clause, wish, weight, assumptions } of changes) {
    solver.addHard(clause);
    solver.setWeight(positions[wish], weight);
    costs.push((await solver.solve({ assumptions })).cost);
  }
  solver.close();
  return costs;
}

async function fromScratch(solveAnew, stride) {
  const [clauses, wishes, costs] = [[...hard], [...soft], []];
  for (const [round, { clause, wish, weight, assumptions }] of changes.entries()) {
    clauses.push(clause);
    wishes[wish] = { ...wishes[wish], weight };
    if (round % stride === 0) costs.push((await solveAnew([...clauses, assumptions], wishes)).cost);
  }
  return costs;
}

const withSolve = (clauses, wishes) =>
  solve(buildFormula([...clauses.map((literals) => ({ weight: 'hard', literals })), ...wishes]));

// No thread has to start for this, so it shows what the kept cores and clauses alone are worth.
function withNewSolver(clauses, wishes) {
  const solver = new IncrementalSolver();
  for (const clause of clauses) solver.addHard(clause);
  for (const { literals, weight } of wishes) solver.addSoft(literals, weight);
  return solver.solve().finally(() => solver.close());
}

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, milliseconds: performance.now() - started };
}

async function timeTinySolves(title, options) {
  const solver = new IncrementalSolver(options);
  for (let vertex = 1; vertex <= 5; vertex++) {
    solver.addHard([vertex, (vertex % 5) + 1]);
    solver.addSoft([-vertex], 1);
  }
  const samples = [];
  for (let round = 0; round <= TINY_SOLVES; round++) {
    samples.push((await timed(() => solver.solve())).milliseconds);
  }
  solver.close();
  const warm = samples.slice(1).sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.95].map((share) => warm[share * TINY_SOLVES].toFixed(2));
  console.log(`a tiny solve, ${title}: median ${median} ms, 95th percentile ${slow} ms`);
}

await timeTinySolves('by default', {});
await timeTinySolves('on warm workers', {
  engines: ['maxcdcl'],
  options: { simplify: { enabled: false } },
});

const kept = await timed(incrementally);
console.log(`${SOLVES} solves, incrementally: ${kept.milliseconds.toFixed(0)} ms`);
for (const [title, solveAnew, stride] of [
  ['a new IncrementalSolver', withNewSolver, 1],
  ['solve()', withSolve, STRIDE],
]) {
  const { result, milliseconds } = await timed(() => fromScratch(solveAnew, stride));
  assert.deepEqual(
    result,
    kept.result.filter((_, round) => round % stride === 0),
  );
  const total = stride * milliseconds;
  const ratio = (total / kept.milliseconds).toFixed(1);
  console.log(`each by ${title}: ${total.toFixed(0)} ms, ${ratio} times as long`);
}

// Times related solves on one IncrementalSolver against solving each from scratch, and a tiny solve.
//
//   npx tsx bench/incremental.ts [STRIDE]
//
// With a stride of N, only every Nth problem is given to solve(), and its time is multiplied by N.
import assert from 'node:assert/strict';
import type { SolveOptions } from '../src/index.js';
import { quantile } from './lib/figures.js';
import { loadLibrary } from './lib/product.js';

const { buildFormula, IncrementalSolver, solve } = await loadLibrary();

interface Wish {
  readonly literals: number[];
  readonly weight: number;
}
type Cost = bigint | null;
type SolveAnew = (clauses: number[][], wishes: Wish[]) => Promise<{ cost: Cost }>;

const STRIDE = Number(process.argv[2] ?? 1);
const SOLVES = 100;
const PACKAGES = 1000;
const TINY_SOLVES = 200;

let state = 1;
const below = (limit: number): number => (state = (state * 48271) % 0x7fffffff) % limit;
const anyPackage = (): number => 1 + below(PACKAGES);
const times = <Item>(count: number, make: (_: unknown, index: number) => Item): Item[] =>
  Array.from({ length: count }, make);

// Packages with dependencies and conflicts, and a weighted wish for or against each.
const dependency = (): number[] => [-anyPackage(), anyPackage(), anyPackage()];
const conflict = (): number[] => [-anyPackage(), -anyPackage()];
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

async function incrementally(): Promise<Cost[]> {
  const solver = new IncrementalSolver();
  for (const clause of hard) solver.addHard(clause);
  const positions = soft.map(({ literals, weight }) => solver.addSoft(literals, weight));
  const costs: Cost[] = [];
  for (const { clause, wish, weight, assumptions } of changes) {
    solver.addHard(clause);
    solver.setWeight(positions[wish], weight);
    costs.push((await solver.solve({ assumptions })).cost);
  }
  solver.close();
  return costs;
}

async function fromScratch(solveAnew: SolveAnew, stride: number): Promise<Cost[]> {
  const [clauses, wishes] = [[...hard], [...soft]];
  const costs: Cost[] = [];
  for (const [round, { clause, wish, weight, assumptions }] of changes.entries()) {
    clauses.push(clause);
    wishes[wish] = { ...wishes[wish], weight };
    if (round % stride === 0) costs.push((await solveAnew([...clauses, assumptions], wishes)).cost);
  }
  return costs;
}

const withSolve: SolveAnew = (clauses, wishes) =>
  solve(
    buildFormula([
      ...clauses.map((literals) => ({ weight: 'hard' as const, literals })),
      ...wishes,
    ]),
  );

// No thread has to start for this, so it shows what the kept cores and clauses alone are worth.
const withNewSolver: SolveAnew = (clauses, wishes) => {
  const solver = new IncrementalSolver();
  for (const clause of clauses) solver.addHard(clause);
  for (const { literals, weight } of wishes) solver.addSoft(literals, weight);
  return solver.solve().finally(() => solver.close());
};

async function timed<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; milliseconds: number }> {
  const started = performance.now();
  const result = await work();
  return { result, milliseconds: performance.now() - started };
}

async function timeTinySolves(title: string, options: SolveOptions): Promise<void> {
  const solver = new IncrementalSolver(options);
  for (let vertex = 1; vertex <= 5; vertex++) {
    solver.addHard([vertex, (vertex % 5) + 1]);
    solver.addSoft([-vertex], 1);
  }
  const samples: number[] = [];
  for (let round = 0; round <= TINY_SOLVES; round++) {
    samples.push((await timed(() => solver.solve())).milliseconds);
  }
  solver.close();
  const warm = samples.slice(1);
  const [median, slow] = [0.5, 0.95].map((share) => quantile(warm, share).toFixed(2));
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
] as const) {
  const { result, milliseconds } = await timed(() => fromScratch(solveAnew, stride));
  assert.deepEqual(
    result,
    kept.result.filter((_, round) => round % stride === 0),
  );
  const total = stride * milliseconds;
  const ratio = (total / kept.milliseconds).toFixed(1);
  console.log(`each by ${title}: ${total.toFixed(0)} ms, ${ratio} times as long`);
}

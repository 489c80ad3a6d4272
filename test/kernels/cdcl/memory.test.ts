import { expect, test } from 'vitest';
import { NO_CLAUSE } from '../../../src/kernels/cdcl/clauses.js';
import { plainSolver } from '../../../src/kernels/cdcl/completion.js';
import { TRUE } from '../../../src/kernels/cdcl/trail.js';
import { negative, positive } from '../../../src/shared/problem/literals.js';
import { litsOf, random3Sat, solverFor } from './support.js';

test('moving every region between conflicts leaves the search as it was', () => {
  const clauses = random3Sat(120, 4.6, 1);
  const [still, moved] = [0, 1000].map((step) => {
    const { solver, counters } = solverFor(clauses);
    for (let round = 1; solver.search(Infinity, 10) === 'unknown'; round++) {
      solver.reserveVariables(step * round);
    }
    return counters;
  });
  expect(still.conflicts).toBeGreaterThan(300);
  expect(moved).toEqual(still);
});

test('a view of the trail stays live while clauses make the memory grow', () => {
  const solver = plainSolver(1000);
  const { values } = solver.trail;
  const memoryBefore = values.buffer.byteLength;
  for (const clause of random3Sat(1000, 40, 2)) {
    solver.addClause(litsOf(clause).map((lit) => positive(lit >> 1)));
  }
  solver.addClause([negative(0), positive(1)]);
  solver.decide(positive(0));
  expect(solver.propagate()).toBe(NO_CLAUSE);
  expect(solver.trail.values.buffer.byteLength).toBeGreaterThan(memoryBefore);
  expect(values[positive(1)]).toBe(TRUE);
});

test('asking for more than the address space is an error that says so', () => {
  expect(() => plainSolver(2 ** 26)).toThrow(/out of memory/);
});

test('regression: the memories of dropped solvers do not pile up', () => {
  const before = process.memoryUsage.rss();
  let growth = 0;
  for (let i = 0; i < 30; i++) {
    plainSolver(300_000);
    growth = Math.max(growth, process.memoryUsage.rss() - before);
  }
  expect(growth).toBeLessThan(200e6);
});

/** Each technique fires, and saves work on a formula of the kind that it is for. */
import { describe, expect, test } from 'vitest';
import { CDCL_OPTIONS, type CdclOptions } from '../../../src/kernels/cdcl/options.js';
import { TRUE, UNASSIGNED } from '../../../src/kernels/cdcl/trail.js';
import { Vivifier } from '../../../src/kernels/cdcl/vivify.js';
import { fromDimacs, positive } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { type Clause, drain } from '../../support/instances.js';
import { random3Sat, solverFor } from './support.js';

const MAX_CONFLICTS = 3000;

/** The counters, the literals learnt and the size of the arena, summed over the formulas. */
function effort(formulas: Clause[][], options: Partial<CdclOptions>) {
  const total: Record<string, number> = {};
  for (const clauses of formulas) {
    const { solver, counters } = solverFor(clauses, options);
    let literals = 0;
    solver.onLearnt = (lits) => (literals += lits.length);
    drain(solver.solve([], MAX_CONFLICTS));
    const figures = { ...counters, literals, words: solver.clauses.arenaEnd };
    for (const [name, value] of Object.entries(figures)) total[name] = (total[name] ?? 0) + value;
  }
  return total;
}

/** Says that some order of `size` elements has no least one. */
function orderingPrinciple(size: number): Clause[] {
  const elements = Array.from({ length: size }, (_, i) => i);
  const othersThan = (...some: number[]) => elements.filter((element) => !some.includes(element));
  const below = (a: number, b: number) => 1 + a * size + b;
  return elements.flatMap((a): Clause[] => [
    ['h', ...othersThan(a).map((b) => below(b, a))],
    ...othersThan(a).flatMap((b): Clause[] => [
      ['h', -below(a, b), -below(b, a)],
      ...othersThan(a, b).map((c): Clause => ['h', -below(a, b), -below(b, c), below(a, c)]),
    ]),
  ]);
}

const unsatisfiable = [1, 2].map((seed) => random3Sat(130, 4.8, seed));
const satisfiable = [1, 2, 3, 4, 5, 6].map((seed) => random3Sat(250, 3.8, seed));
const ordering = [orderingPrinciple(16)];

describe.each([
  ['minimisation', unsatisfiable, {}, { minimizeLearnts: false }, 'minimizedLiterals', 'literals'],
  ['reduction', unsatisfiable, {}, { reduceLearnts: false }, 'forgottenClauses', 'words'],
  ['restarting', ordering, { mode: 'focused' }, { restarts: false }, 'restarts', 'conflicts'],
  [
    'changing mode',
    ordering,
    { modeInterval: 100 },
    { mode: 'stable' },
    'modeSwitches',
    'conflicts',
  ],
  [
    'a target phase',
    satisfiable,
    { mode: 'stable' },
    { targetPhases: false },
    'targetUpdates',
    'conflicts',
  ],
] as const)('%s', (_, formulas, on, off, counter, saving) => {
  test(`fires, and saves ${saving}`, () => {
    const withIt = effort(formulas, on);
    const without = effort(formulas, { ...on, ...off });
    expect(withIt[counter]).toBeGreaterThan(0);
    expect(without[counter]).toBe(0);
    expect(withIt[saving]).toBeLessThan(without[saving]);
  });
});

test('vivification shortens a learnt clause, which then propagates sooner', () => {
  const afterVivifying = (vivifyEffort: number) => {
    const { solver, counters } = solverFor([
      ['h', 1, 2, 5],
      ['h', -5, 3, 6],
      ['h', -5, 3, -6],
    ]);
    solver.addLearnt(Int32Array.from([4, 3, 2, 1], fromDimacs), 4, 3);
    const vivifier = new Vivifier(solver, withDefaults(CDCL_OPTIONS, { vivifyEffort }), counters);
    vivifier.plan();
    while (vivifier.hasWork()) vivifier.vivifyNext();
    for (const lit of [-1, -2]) {
      solver.decide(fromDimacs(lit));
      solver.propagate();
    }
    return [counters.vivifiedLiterals, solver.trail.values[fromDimacs(3)]];
  };
  expect(afterVivifying(1)).toEqual([1, TRUE]);
  expect(afterVivifying(0)).toEqual([0, UNASSIGNED]);
});

test('assumptions that two calls begin with are propagated once', () => {
  const assumptions = Array.from({ length: 100 }, (_, variable) => positive(variable));
  const secondCall = (keepTrail: boolean) => {
    const { solver, counters } = solverFor([['h', -100, -101]], { keepTrail });
    drain(solver.solve(assumptions));
    const before = counters.propagations;
    expect(drain(solver.solve([...assumptions, positive(100)]))).toBe('unsat');
    return { kept: counters.keptLevels, propagations: counters.propagations - before };
  };
  expect(secondCall(true)).toEqual({ kept: 100, propagations: 0 });
  expect(secondCall(false)).toEqual({ kept: 0, propagations: 101 });
});

test('under a memory budget it keeps fewer clauses and gives the same answer', () => {
  const [free, tight] = [Infinity, 50_000].map((memoryBudget) => {
    const { solver, counters } = solverFor(unsatisfiable[0], {}, { memoryBudget });
    expect(drain(solver.solve())).toBe('unsat');
    return { reductions: counters.memoryReductions, bytes: solver.clauses.bytes() };
  });
  expect(free.reductions).toBe(0);
  expect(tight.reductions).toBeGreaterThan(0);
  expect(tight.bytes).toBeLessThan(free.bytes);
});

/** Each technique fires, its option turns it off, and the answer is the same. */
import { expect, test } from 'vitest';
import { CDCL_OPTIONS, type CdclOptions } from '../../../src/kernels/cdcl/options.js';
import { TRUE, UNASSIGNED } from '../../../src/kernels/cdcl/trail.js';
import { Vivifier } from '../../../src/kernels/cdcl/vivify.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { fromDimacs, isTrue, positive } from '../../../src/shared/problem/literals.js';
import { type Clause, drain } from '../../support/instances.js';
import { litsOf, random3Sat, solverFor } from './support.js';

/** The same clauses through one gate each: `a or b` gets a variable, and that an equal one. */
function throughGates(clauses: Clause[], varCount: number): Clause[] {
  return clauses.flatMap(([, a, b, c], index): Clause[] => {
    const [either, copy] = [1, 2].map((offset) => varCount + 2 * index + offset);
    const lits = [
      [-either, a, b],
      [either, -a],
      [either, -b],
      [either, -copy],
      [-either, copy],
    ];
    return [...lits, [copy, c], [copy, c, 1 + (index % varCount)]].map((each) => ['h', ...each]);
  });
}

const unsatisfiable = throughGates(random3Sat(80, 4.8, 1), 80);
const satisfiable = throughGates(random3Sat(110, 3.9, 2), 110);
const EAGER = { reduceInterval: 20, modeInterval: 20, inprocessInterval: 10, inprocessEffort: 20 };

function solveBoth(options: Partial<CdclOptions>, counter: string) {
  const [refuting, satisfying] = [unsatisfiable, satisfiable].map((clauses) =>
    solverFor(clauses, { ...EAGER, ...options }),
  );
  expect(drain(refuting.solver.solve())).toBe('unsat');
  expect(drain(satisfying.solver.solve())).toBe('sat');
  const { model } = satisfying.solver;
  expect(satisfiable.every((clause) => litsOf(clause).some((l) => isTrue(model, l)))).toBe(true);
  return refuting.counters[counter] + satisfying.counters[counter];
}

test.each([
  ['minimizedLiterals', { minimizeLearnts: false }],
  ['forgottenClauses', { reduceLearnts: false }],
  ['modeSwitches', { mode: 'stable' }],
  ['bumpedReasons', { bumpReasons: false }],
  ['targetUpdates', { targetPhases: false }],
  ['chronologicalBacktracks', { longestJump: 0 }, { longestJump: 1 }],
  ['phaseResets', { rephaseInterval: 0 }, { rephaseInterval: 5 }],
  ['walks', { walkEffort: 0 }, { rephaseInterval: 5, walkEffort: 10 }],
  ['vivifiedLiterals', { vivifyEffort: 0 }],
  ['substitutedClauses', { equivalences: false }],
  ['subsumedClauses', { subsume: false }],
  ['strengthenedClauses', { subsume: false }],
  ['eliminatedVariables', { eliminate: false }],
  ['eliminatedGates', { gates: false }],
] as const)('there are %s, and none with %o', (counter, off, on = {}) => {
  expect(solveBoth(on, counter)).toBeGreaterThan(0);
  expect(solveBoth({ ...on, ...off }, counter)).toBe(0);
});

test.each(['focused', 'stable'] as const)('%s mode restarts, unless that is off', (mode) => {
  for (const restarts of [true, false]) {
    const { solver, counters } = solverFor(random3Sat(170, 4.6, 1), { mode, restarts });
    expect(drain(solver.solve())).toBe('unsat');
    expect(counters.restarts > 0).toBe(restarts);
  }
});

test('a walk finds the phases of a model, and leaves the assumptions alone', () => {
  const { solver, counters } = solverFor(random3Sat(400, 3.7, 1));
  expect(drain(solver.solve([positive(0)], 0))).toBe('unknown');
  solver.maintenance.inprocessor.walk(1e7);
  expect(drain(solver.solve([positive(0)]))).toBe('sat');
  expect(counters.conflicts).toBe(0);
});

const parity = (output: number, inputs: number[]): Clause[] =>
  Array.from({ length: 1 << inputs.length }, (_, row) => {
    const lits = inputs.map((input, i) => ((row >> i) & 1 ? -input : input));
    return ['h', lits.filter((lit) => lit < 0).length % 2 ? output : -output, ...lits];
  });

test.each<[string, Clause[]]>([
  ['parity', parity(1, [2, 3, 4])],
  [
    'choice',
    [
      [1, -2, -3],
      [-1, -2, 3],
      [1, 2, -4],
      [-1, 2, 4],
    ].map((lits) => ['h', ...lits]),
  ],
])('a %s gate is found by its truth table', (_, gate) => {
  const { solver, counters } = solverFor([...gate, ['h', 1, 5], ['h', -1, 6]]);
  for (let variable = 1; variable < 6; variable++) solver.freeze(variable);
  solver.maintenance.inprocessor.simplify(1e6);
  expect(counters.eliminatedGates).toBe(1);
});

test('a frozen variable stays, and an eliminated one comes back when it is assumed', () => {
  const { solver, counters } = solverFor([1, 2, 3, 4].map((v): Clause => ['h', -v, v + 1]));
  for (const end of [0, 4]) solver.freeze(end);
  solver.maintenance.inprocessor.simplify(1e6);
  expect([0, 1, 2, 3, 4].filter((variable) => solver.eliminated.has(variable))).toEqual([1, 2, 3]);
  expect(drain(solver.solve([1].map(fromDimacs)))).toBe('sat');
  expect([...solver.model]).toEqual([1, 1, 1, 1, 1]);
  expect(drain(solver.solve([2, -4].map(fromDimacs)))).toBe('unsat');
  expect(counters.restoredVariables).toBeGreaterThanOrEqual(2);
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
    const { solver, counters } = solverFor(
      random3Sat(130, 4.8, 1),
      { inprocessEffort: 0 },
      { memoryBudget },
    );
    expect(drain(solver.solve())).toBe('unsat');
    return { reductions: counters.memoryReductions, bytes: solver.clauses.bytes() };
  });
  expect(free.reductions).toBe(0);
  expect(tight.reductions).toBeGreaterThan(0);
  expect(tight.bytes).toBeLessThan(free.bytes);
});

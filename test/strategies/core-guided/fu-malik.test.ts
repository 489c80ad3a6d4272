import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { fromDimacs, toDimacs } from '../../../src/shared/problem/literals.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { resolveReadOnceParts } from '../../../src/strategies/core-guided/read-once-parts.js';
import { lengthOf, type Line } from '../../../src/strategies/core-guided/trace.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  instances,
  randomClauses,
} from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { runEngine } from '../../support/run-engine.js';

const soft = (...lits: number[]): Line => ({ lits: lits.map(fromDimacs), selector: 0, weight: 1n });
const hard = (...lits: number[]): Line => ({ lits: lits.map(fromDimacs) });
const resolve = (left: Line, right: Line, pivot: number): Line => ({
  left,
  right,
  pivot: fromDimacs(pivot),
  length: lengthOf(left) + lengthOf(right) + 1,
});

function transform(refutation: Line) {
  const { rest, compensations, steps } = resolveReadOnceParts(refutation);
  const spell = (clauses) => clauses.map((clause) => clause.map(toDimacs).sort().join(' ')).sort();
  return { rest: spell(rest), compensations: spell(compensations), steps };
}

function example1(premise: typeof soft) {
  const i6 = resolve(premise(1, 2), premise(-1, 2), 1);
  const i8 = resolve(resolve(i6, soft(-2, 3), 2), soft(-3, 4), 3);
  return resolve(i8, resolve(i6, soft(-2, -4), 2), 4);
}

test('Example 1: every step rests on the clause that is read twice, so the whole core is relaxed', () => {
  const rest = ['-1 2', '-2 -4', '-2 3', '-3 4', '1 2'];
  expect(transform(example1(soft))).toEqual({ rest, compensations: [], steps: 0 });
});

test('Example 1 is read-once if that clause is hard', () => {
  expect(transform(example1(hard))).toMatchObject({ rest: [], steps: 4 });
});

test('in another order, the read-once part of Example 1 leaves a smaller core', () => {
  const twice = resolve(soft(1, 2), soft(-1, 2), 1);
  const part = resolve(soft(-2, 3), soft(-3, 4), 3);
  expect(transform(resolve(resolve(twice, part, 2), resolve(twice, soft(-2, -4), 2), 4))).toEqual({
    rest: ['-1 2', '-2 -4', '-2 4', '1 2'],
    compensations: ['-2 -4 3', '-3 2 4'],
    steps: 1,
  });
});

test('Example 2: the trace finds the read-once refutation that unit propagation cannot', async () => {
  const clauses: Clause[] = [
    [1, 1, 2],
    [1, -1, 2],
    [1, 1, -2],
    [1, -1, -2],
  ];
  const options = { relaxation: 'fu-malik', readOnceSteps: 3 };
  const { cost, counters } = await runEngine(coreGuided, clauses, { options });
  expect(cost).toBe(1n);
  expect(counters).toMatchObject({ cores: 1, readOnceCores: 1, relaxedClauses: 0 });
});

test.each([0, 4, 10_000])(
  'with readOnceSteps=%i, it agrees with brute force',
  async (readOnceSteps) => {
    const totals = { proofs: 0, relaxedClauses: 0, readOnceCores: 0, partlyReadOnceCores: 0 };
    const denser = fc.nat().map((seed) => randomClauses(new Random(seed), 9, 60, 3));
    const cases = fc.oneof(instances({ maxVars: 6 }), denser);
    const property = fc.asyncProperty(
      cases,
      settingsOf(coreGuided.options),
      async (clauses, given) => {
        const options = { ...given, relaxation: 'fu-malik', readOnceSteps };
        const { proved, cost, counters } = await runEngine(coreGuided, clauses, {
          options,
          maxSlices: 3,
        });
        if (proved) expect(cost).toBe(bruteForce(clauses));
        for (const name in totals) totals[name] += counters[name] ?? +proved;
      },
    );
    await fc.assert(property, fuzz(50));
    expect(totals.proofs).toBeGreaterThan(40);
    expect(totals.relaxedClauses).toBeGreaterThan(0);
    expect(totals.readOnceCores > 0).toBe(readOnceSteps > 0);
    if (readOnceSteps > 4) expect(totals.partlyReadOnceCores).toBeGreaterThan(0);
  },
);

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { survey } from '../../../src/kernels/local/landscape.js';
import { WALK_COUNTERS, WALK_OPTIONS } from '../../../src/kernels/local/options.js';
import { Walk } from '../../../src/kernels/local/walk.js';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { type Assignment, isTrue, toDimacs } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { costOf, type Problem } from '../../../src/shared/problem/problem.js';
import { Random } from '../../../src/shared/base/random.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  instances,
  normalFormOf,
} from '../../support/instances.js';

function landscapeOf(clauses: Clause[]) {
  const { problem } = normalFormOf(clauses);
  const tables = { options: withDefaults(WALK_OPTIONS), counters: zeroCounters(WALK_COUNTERS) };
  return drain(survey({ problem, random: new Random(0), ...tables }));
}

const clausesOf = ({ clauseCount, starts, lits }: Problem) =>
  Array.from({ length: clauseCount }, (_, c) => [...lits.subarray(starts[c], starts[c + 1])]);

test('gains, false clauses and the best model match a recount after any steps', () =>
  fc.assert(
    fc.property(instances({ maxVars: 8 }), fc.nat(), (clauses, seed) => {
      const landscape = landscapeOf(clauses);
      const { problem } = landscape;
      fc.pre(problem.fitsDouble && problem.clauseCount > 0);
      const random = new Random(seed);
      const walk = new Walk(landscape);
      drain(
        walk.moveTo(
          walk.values.map(() => random.below(2)),
          () => random.below(5),
        ),
      );
      for (let step = 0; step < 40; step++) {
        walk.flip(random.below(problem.varCount));
        walk.addPenalty(random.below(problem.clauseCount), random.below(5));
      }

      const falseUnder = (values: Assignment) =>
        clausesOf(problem).flatMap((lits, c) => (lits.some((lit) => isTrue(values, lit)) ? [] : c));
      const penaltyUnder = (values: Assignment) =>
        falseUnder(values).reduce((sum, c) => sum + walk.penalties[c], 0);
      const members = ({ items, size }: Walk['falseHard']) => [...items.subarray(0, size)];
      const listed = [...members(walk.falseHard), ...members(walk.falseSoft)];
      expect(listed.sort((a, b) => a - b)).toEqual(falseUnder(walk.values));
      walk.gains.forEach((gain, v) => {
        const flipped = walk.values.with(v, walk.values[v] ^ 1);
        expect(gain + penaltyUnder(flipped)).toBe(penaltyUnder(walk.values));
        if (gain > 0) expect(members(walk.promising)).toContain(v);
      });
      if (walk.bestCost < Infinity) expect(costOf(problem, walk.best)).toBe(BigInt(walk.bestCost));
    }),
    fuzz(150),
  ));

test('making the binding clauses hard keeps the optimum', () =>
  fc.assert(
    fc.property(instances({ maxVars: 7 }), (clauses) => {
      const { problem, binding } = landscapeOf(clauses);
      const restate = (isHard: (c: number) => boolean) =>
        clausesOf(problem).map((lits, c): Clause => [
          isHard(c) ? 'h' : problem.exactWeights[c],
          ...lits.map(toDimacs),
        ]);
      expect(bruteForce(restate((c) => binding[c] === 1))).toBe(
        bruteForce(restate((c) => c < problem.hardCount)),
      );
    }),
    fuzz(200),
  ));

test('a soft clause is binding only if it pays for one of its literals', () => {
  const { binding } = landscapeOf([
    [2, 1, 2],
    [2, 2, 3],
    [2, -1],
    [3, -2],
    [3, -3],
  ]);
  expect([...binding]).toEqual([1, 0, 0, 0, 0]);
});

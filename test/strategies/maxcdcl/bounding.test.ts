/** The bound at a single node: the papers' worked examples, and every claim against brute force. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LITS, NO_CLAUSE, SIZE } from '../../../src/kernels/cdcl/clauses.js';
import { Solver } from '../../../src/kernels/cdcl/solver.js';
import { TRUE, UNASSIGNED } from '../../../src/kernels/cdcl/trail.js';
import { fromDimacs, NO_LIT, toDimacs } from '../../../src/shared/problem/literals.js';
import { Random } from '../../../src/shared/base/random.js';
import { Bounding } from '../../../src/strategies/maxcdcl/bounding.js';
import { maxcdcl } from '../../../src/strategies/maxcdcl/engine.js';
import { Objective } from '../../../src/strategies/maxcdcl/objective.js';
import type { Context } from '../../../src/strategies/maxcdcl/options.js';
import { loadProblem } from '../../../src/strategies/maxcdcl/soft-literals.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { contextsFor } from '../../support/run-engine.js';

const ascending = (lits: Iterable<number>) => Array.from(lits, toDimacs).sort((a, b) => a - b);

/** Variable i + 1 is soft with `weights[i]`. A first lookahead assumes them in that order. */
function nodeOf(weights: number[], hard: number[][], options = {}) {
  const clauses = [
    ...hard.map((lits): Clause => ['h', ...lits]),
    ...weights.map((weight, index): Clause => [weight, index + 1]),
  ];
  const { problem } = normalFormOf(clauses);
  const setup = { options: { atMostOne: false, probeRate: 1, ...options } };
  const context = contextsFor(maxcdcl, problem, setup).contexts[0] as Context;
  const solver = new Solver(problem.varCount, context);
  const objective = new Objective(drain(loadProblem(solver, context)).weights, 0, solver.varCount);
  const heaviestFirst = objective.lits.slice();
  objective.lits.sort();
  const bounding = new Bounding(solver, objective, context);
  objective.lits.set(heaviestFirst);
  const { ledger } = bounding.lookahead;

  return {
    clauses,
    solver,
    objective,
    bounding,
    ledger,
    /** Says whether propagation found no conflict. */
    decide(...decisions: number[]) {
      for (const decision of decisions) {
        objective.noteDecision();
        solver.decide(fromDimacs(decision));
        if (solver.propagate() !== NO_CLAUSE) return false;
        objective.update(solver.trail);
      }
      return true;
    },
    bound(gap = Infinity) {
      bounding.lookahead.run(gap);
      return ledger.total;
    },
    cores() {
      const { count, weights, members, shares, memberStarts, reasons, reasonStarts } = ledger.cores;
      return Array.from({ length: count }, (_, core) => {
        const lits = members.subarray(memberStarts[core], memberStarts[core + 1]);
        const entries = Array.from(lits, (lit, i) => [
          toDimacs(lit),
          shares[memberStarts[core] + i],
        ]);
        return {
          weight: weights[core],
          shares: Object.fromEntries(entries) as Record<number, number>,
          reason: ascending(reasons.subarray(reasonStarts[core], reasonStarts[core + 1])),
        };
      }).filter(({ weight }) => weight > 0);
    },
    litsOf(clause: number) {
      const { arena } = solver.clauses;
      return ascending(arena.subarray(clause + LITS, clause + LITS + arena[clause + SIZE]));
    },
  };
}

const ones = (count: number) => Array<number>(count).fill(1);

describe('local cores', () => {
  test('a core can hold under a node and not at the root (MaxCDCL, example 1)', () => {
    const [x1, x2, x3, x4, x5] = [4, 5, 6, 7, 8];
    // prettier-ignore
    const node = nodeOf(ones(3), [[-1, x1, -x2], [-x1, -x3, -x4], [-2, x3], [-3, x5]]);
    expect(node.bound()).toBe(0);
    node.decide(x2, x4);
    node.bound();
    expect(node.cores()).toEqual([{ weight: 1, shares: { 1: 1, 2: 1 }, reason: [-x4, -x2] }]);
  });

  describe('MaxCDCL, example 3', () => {
    const [x1, x2, x3, x4, x5, x6, x7, x8, x9] = [8, 9, 10, 11, 12, 13, 14, 15, 16];
    // prettier-ignore
    const hard = [
      [-1, 2, -x2], [-2, -x3, -x4], [-2, -5, x6], [-x1, x4], [-3, x3],
      [-x6, -x5, 6], [-6, -x2, x7], [-x7, -6], [-4, x8], [-7, x9],
    ];
    const nodeAt = (options) => {
      const node = nodeOf(ones(7), hard, options);
      node.decide(-7, x2, x1, x5);
      return node;
    };

    test('two cores and a falsified literal make a soft conflict under the bound 3', () => {
      const node = nodeAt({});
      const conflict = node.bounding.checkCores(3 - node.objective.cost, NO_LIT);
      expect(node.cores()).toEqual([
        { weight: 1, shares: { 1: 1, 3: 1 }, reason: [-x4, -x2] },
        { weight: 1, shares: { 2: 1, 5: 1 }, reason: [-x5, -x2] },
      ]);
      expect(node.litsOf(conflict)).toEqual([-x5, -x4, -x2, 7]);
    });

    test('under a higher bound, the same reasons harden the literal outside the cores', () => {
      const node = nodeAt({ unlocking: false });
      expect(node.bounding.checkCores(5 - node.objective.cost, NO_LIT)).toBe(NO_CLAUSE);
      const { values, reasons } = node.solver.trail;
      expect(values[fromDimacs(-6)]).toBe(TRUE);
      expect(values[fromDimacs(4)]).toBe(TRUE);
      expect(node.litsOf(reasons[3])).toEqual([-x5, -x4, -x2, 7]);
      expect(values[fromDimacs(1)]).toBe(UNASSIGNED);
    });
  });

  test('a soft literal that propagation satisfies stays out of the core (unlocking, figure 1)', () => {
    // prettier-ignore
    const node = nodeOf(ones(3), [[-1, 4], [-4, 2], [-2, -5], [-3, -4, 5]]);
    node.bound();
    expect(node.cores()).toEqual([{ weight: 1, shares: { 1: 1, 3: 1 }, reason: [] }]);
  });

  test('a conflict names the trial bound, and leaves out what the bound does not need', () => {
    const node = nodeOf([5, 2, 1], [[1, 2, 3, 4, 5]]);
    node.decide(4, -2, -1, -3);
    const conflict = node.bounding.checkCost(6 - node.objective.cost, fromDimacs(4));
    expect(node.litsOf(conflict)).toEqual([-4, 1, 2]);
  });
});

describe('unlocking', () => {
  const boundsOf = (weights: number[], hard: number[][]) => ({
    locked: nodeOf(weights, hard, { unlocking: false }).bound(),
    unlocked: nodeOf(weights, hard).bound(),
    optimum: Number(bruteForce(nodeOf(weights, hard).clauses)),
  });
  /** Propagates from `cause` to `effect` and not back, through two variables from `spare` up. */
  const falsifies = (cause: number, effect: number, spare: number) => [
    [-cause, spare],
    [-cause, spare + 1],
    [-spare, -(spare + 1), -effect],
  ];
  // prettier-ignore
  const example1 = [[-1, -2, -3], [-4, -1], [-4, -2, -5], [-6, -7], [-8, -6], [-7, -4], [-7, -8, -3]];

  test('lifts the bound from 2 to 4 (example 1)', () => {
    const hard = [...example1, [-8, -7, -5]];
    expect(boundsOf(ones(8), hard)).toEqual({ locked: 2, unlocked: 4, optimum: 4 });
  });

  test('lifts it from 3 if s8 alone falsifies s5, since those two are then a plain core', () => {
    const hard = [...example1, [-8, -5]];
    expect(boundsOf(ones(8), hard)).toEqual({ locked: 3, unlocked: 4, optimum: 4 });
  });

  test('gains the weight of the lightest suspect (examples 2 and 4)', () => {
    const hard = [[-1, -2, -3], ...falsifies(4, 1, 6), ...falsifies(5, 3, 8)];
    const node = nodeOf([3, 3, 3, 1, 1], hard);
    node.bound();
    expect(node.cores()).toEqual([
      { weight: 4, shares: { 1: 3, 2: 3, 3: 3, 4: 1, 5: 1 }, reason: [] },
    ]);
  });

  test('merges cores that share a literal (examples 3 and 5)', () => {
    const hard = [[-1, -2, -3], [-3, -4, -5], ...falsifies(6, 3, 8), [-1, -4, -7]];
    const node = nodeOf([1, 1, 4, 3, 5, 6, 7], hard);
    node.bound(5);
    expect(node.cores()).toEqual([
      { weight: 5, shares: { 1: 1, 2: 1, 3: 4, 4: 3, 5: 3, 6: 1, 7: 1 }, reason: [] },
    ]);
    const remaining = [5, 6, 7].map((lit) => node.ledger.remaining[fromDimacs(lit)]);
    expect(remaining).toEqual([2, 5, 6]);
  });
});

test('along any branch, each core holds in all models, and no weight is spent twice', () => {
  const VARIABLES = 10;
  let mergedCores = 0;
  const check = (seed: number, heaviest: number, keptCoreSize: number) => {
    const random = new Random(seed);
    const weights = ones(VARIABLES - 2).map((_, i) => (i ? 1 + random.below(heaviest) : 1));
    const hard = [2, 3]
      .flatMap((length) => randomClauses(random, VARIABLES, 3 + random.below(15), length))
      .map(([, ...lits]) => lits.map((lit) => (random.chance(0.8) ? -Math.abs(lit) : lit)));
    const node = nodeOf(weights, [...hard, [-1, -VARIABLES]], { keptCoreSize });
    const holds = (bits: number) => (lit: number) =>
      ((bits >> (Math.abs(lit) - 1)) & 1) === +(lit > 0);
    const models = [...Array(2 ** VARIABLES).keys()]
      .map(holds)
      .filter((isTrue) => [...hard, [-1, -VARIABLES]].every((lits) => lits.some(isTrue)));

    for (let step = 0; step < 8; step++) {
      const total = node.bound();
      const cores = node.cores();
      for (const { weight, shares, reason } of cores) {
        const paid = (isTrue) =>
          Object.entries(shares).reduce((sum, [lit, share]) => sum + (isTrue(+lit) ? 0 : share), 0);
        expect(models.some((isTrue) => !reason.some(isTrue) && paid(isTrue) < weight)).toBe(false);
        expect(reason.every((lit) => node.solver.trail.values[fromDimacs(-lit)] === TRUE)).toBe(
          true,
        );
        if (Object.values(shares).some((share) => share < weight)) mergedCores++;
      }
      const accounted = weights.map((_, i) =>
        cores.reduce((sum, { shares }) => sum + (shares[i + 1] ?? 0), node.ledger.remaining[2 * i]),
      );
      expect(accounted).toEqual(weights);
      expect(Math.min(...node.ledger.remaining)).toBe(0);
      expect(cores.reduce((sum, { weight }) => sum + weight, 0)).toBe(total);

      const lit = random.below(2 * VARIABLES);
      if (node.solver.trail.values[lit] !== UNASSIGNED || !node.decide(toDimacs(lit))) {
        node.solver.backtrack(0);
        node.objective.update(node.solver.trail);
      }
    }
  };
  const cases = [fc.noBias(fc.nat()), fc.constantFrom(1, 3, 20), fc.constantFrom(0, 2, 9)] as const;
  fc.assert(fc.property(...cases, check), fuzz(100));
  expect(mergedCores).toBeGreaterThan(50);
});

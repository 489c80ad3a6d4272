/** The kernel under the simplest engine that it can carry: the bound is the cost so far. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DepthFirstSearch } from '../../../src/kernels/bnb/depth-first.js';
import { Dominance } from '../../../src/kernels/bnb/dominance.js';
import * as kernel from '../../../src/kernels/bnb/options.js';
import { loadSubproblem } from '../../../src/kernels/bnb/subproblem.js';
import type { Engine } from '../../../src/shared/engine/engine.js';
import { negative, NO_LIT, positive } from '../../../src/shared/problem/literals.js';
import { Random } from '../../../src/shared/base/random.js';
import { searchTree } from '../../../src/shared/engine/tree-search.js';
import {
  bruteForce,
  drain,
  fuzz,
  instances,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { accepts, contextsFor, runEngine } from '../../support/run-engine.js';
import { expectToFire } from '../../support/tree-engines.js';

const plain: Engine<typeof kernel.BNB_OPTIONS, typeof kernel.BNB_COUNTERS> = {
  name: 'plain',
  summary: 'branch and bound with no underestimation',
  complete: true,
  parallelism: 'split',
  options: kernel.BNB_OPTIONS,
  counters: kernel.BNB_COUNTERS,
  declines: kernel.bnbDeclines,
  suitability: () => 1,
  memory: kernel.bnbMemory,
  load: async () => ({
    *search(context) {
      const formula = yield* loadSubproblem(context);
      const dominance = new Dominance(formula, context.options, context.counters);
      const solver = {
        bound(upper: number) {
          while (dominance.fixVariables(upper));
          return formula.cost;
        },
        branch: () => (formula.freeCount > 0 ? positive(formula.vars[0]) : NO_LIT),
      };
      return yield* searchTree(new DepthFirstSearch(formula, solver, context), context);
    },
  }),
};

test('copies that steal at every node agree with brute force', async () => {
  let given = 0;
  await fc.assert(
    fc.asyncProperty(
      instances().filter((clauses) => accepts(plain, clauses)),
      settingsOf(plain.options),
      fc.integer({ min: 1, max: 5 }),
      async (clauses, settings, copies) => {
        const options = { ...settings, sliceWork: 1 };
        const { proved, cost, counters } = await runEngine(plain, clauses, { options, copies });
        expect({ proved, cost }).toEqual({ proved: true, cost: bruteForce(clauses) });
        given += counters.subtreesGiven;
      },
    ),
    fuzz(120),
  );
  expect(given).toBeGreaterThan(100);
});

test.each([
  ['pureLiteral', 'pureLiterals'],
  ['emptyUnit', 'emptyUnits'],
  ['dominatingUnit', 'dominatingUnits'],
])('%s fires, and the optimum is the same', (option, counter) => {
  const clauses = randomClauses(new Random(1), 16, 60, 2);
  const none = { pureLiteral: false, emptyUnit: false, dominatingUnit: false };
  return expectToFire(plain, clauses, counter, none, { ...none, [option]: true });
});

test('a bound that closes the node of the witness is caught there', async () => {
  const overshooting: typeof plain = {
    ...plain,
    load: async () => ({
      *search(context) {
        const formula = yield* loadSubproblem(context);
        const solver = { bound: () => formula.cost + formula.freeCount, branch: () => 0 };
        return yield* searchTree(new DepthFirstSearch(formula, solver, context), context);
      },
    }),
  };
  await expect(runEngine(overshooting, [[1, 1, 2]])).rejects.toThrow('the bound of a node');
});

test.each([
  ['no cube', [], 0],
  ['a cube that holds its negation', [negative(0)], 1],
])('a pure literal is fixed only outside the cube: %s', (_, cube, free) => {
  const { problem } = normalFormOf([[1, 1]]);
  const [context] = contextsFor(plain, problem).contexts;
  const formula = drain(loadSubproblem(context));
  formula.enterCube(Int32Array.from(cube));
  new Dominance(formula, context.options, context.counters).fixVariables(Infinity);
  expect(formula.freeCount).toBe(free);
});

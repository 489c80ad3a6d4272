import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ClauseExchange } from '../../../src/shared/board/clause-exchange.js';
import { toDimacs } from '../../../src/shared/problem/literals.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { maxcdcl } from '../../../src/strategies/maxcdcl/engine.js';
import { search } from '../../../src/strategies/maxcdcl/search.js';
import type { Context } from '../../../src/strategies/maxcdcl/options.js';
import { bruteForce, type Clause, fuzz, normalFormOf } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import { expectToFire } from '../../support/tree-engines.js';
import { atMost, covering, longChains, maxOne, packing, partialMax2Sat } from './families.js';

/** With no help for the upper bound, so that the tree search does the work. */
const BARE = { polishing: false, trialConflicts: 0, plainTurns: false };

async function solve(clauses: Clause[], options = {}, setup = {}) {
  const result = await runEngine(maxcdcl, clauses, { options: { ...BARE, ...options }, ...setup });
  expect(result.proved).toBe(true);
  return result;
}

const COVER = covering(40, 30);
const MAX_ONE = maxOne(90);
const PACKING = packing(45);

test.each([
  ['prunes', PACKING, { lookahead: false }, {}],
  ['skippedLookaheads', atMost(14, 7), { probeRate: 1 }, {}],
  ['retriedCores', COVER, { coreOrdering: false }, {}],
  ['keptCores', COVER, { keptCoreSize: 0 }, { keptCoreSize: 9 }],
  ['unlockingPrunes', MAX_ONE, { unlocking: false }, {}],
  ['unlockedCores', COVER, { unlocking: false }, {}],
  ['hardened', COVER, { hardening: false }, {}],
  ['failedLiterals', maxOne(90, 1, 2), { failedLiterals: false }, { probeRate: 1 }],
  ['coreBumps', COVER, { coreBump: 0 }, {}],
  ['savedPhases', COVER, { lookaheadPhases: false }, {}],
  ['atMostOnes', PACKING, { atMostOne: false }, {}],
  ['refutedTrials', COVER, { trialConflicts: 0 }, { trialConflicts: 300 }],
  ['polishedModels', COVER, { polishing: false }, { polishing: true }],
  ['boundClauses', atMost(10, 5), { encodingClauses: 0 }, { encodingDelay: 0 }],
])('%s fires, and the optimum is the same', (counter, clauses, off, base) =>
  expectToFire(maxcdcl, clauses, counter, off, { ...BARE, ...base }),
);

test('plain turns are taken where lookaheads find nothing', async () => {
  const { clauses, start } = longChains(6);
  const { counters } = await solve(clauses, { plainTurns: true, probeRate: 1 }, { start });
  expect(counters.plainTurns).toBeGreaterThan(0);
  expect((await solve(COVER)).counters.plainTurns).toBe(0);
});

describe('on a shared board', () => {
  test('a running search takes up an optimum from elsewhere', async () => {
    const clauses = COVER;
    const alone = await solve(clauses);
    const { problem } = normalFormOf(clauses);
    const { outsider, contexts } = contextsFor(maxcdcl, problem, { options: BARE });
    const running = search(contexts[0] as Context);
    while (contexts[0].counters.lookaheads === 0) running.next();
    expect(outsider.offerModel(alone.model)).toBe(true);
    while (!running.next().done);
    expect(contexts[0].bounds.upper).toBe(outsider.upper);
  });

  test('the root and then each refuted trial raise the lower bound', async () => {
    const options = { ...BARE, trialConflicts: 300 };
    const after = (maxSlices: number) => runEngine(maxcdcl, MAX_ONE, { options, maxSlices });
    const [early, late] = [await after(1), await after(5)];
    expect(early.lowerBound).toBeGreaterThan(0n);
    expect(late.counters.refutedTrials).toBeGreaterThan(0);
    expect(late.lowerBound).toBeGreaterThan(early.lowerBound!);
    expect(late.proved).toBe(false);
  });

  test('copies divide the search or race, and the optimum is the same', async () => {
    const clauses = covering(50);
    const split = await solve(clauses, {}, { copies: 2 });
    const raced = await solve(clauses, { splitting: false }, { copies: 2 });
    expect(split.cost).toBe(raced.cost);
    expect(split.counters.subtreesGiven).toBeGreaterThan(0);
    expect(raced.counters.subtreesGiven).toBe(0);
  });

  test('no shared clause rules out a better model, even under a trial bound', () => {
    let shared = 0;
    const check = (seed: number) => {
      const clauses = maxOne(12, 9, seed);
      const { problem, scale } = normalFormOf(clauses);
      const options = { polishing: false, lookahead: false, atMostOne: false, shareLbd: 10 };
      const { board, contexts } = contextsFor(maxcdcl, problem, { options, copies: 2 });
      const [context] = contexts as Context[];
      const listener = new ClauseExchange(board, 1);
      const running = search(context);
      for (let done = false; !done;) {
        done = running.next().done!;
        for (let size = listener.receive(); size > 0; size = listener.receive(), shared++) {
          const lits = Array.from(listener.received.subarray(0, size), toDimacs);
          const best = bruteForce([...clauses, ...lits.map((lit): Clause => ['h', -lit])]);
          if (best !== null) expect(best).toBeGreaterThanOrEqual(scale * context.bounds.exactUpper);
        }
      }
    };
    fc.assert(fc.property(fc.noBias(fc.nat()), check), fuzz(40));
    expect(shared).toBeGreaterThan(20);
  });
});

test('agrees with core-guided search beyond the reach of brute force', () => {
  const cases = fc.record({
    family: fc.constantFrom(maxOne, covering, packing, partialMax2Sat),
    size: fc.integer({ min: 20, max: 32 }),
    heaviest: fc.constantFrom(1, 3, 1000),
    seed: fc.nat(),
    options: settingsOf(maxcdcl.options),
    copies: fc.integer({ min: 1, max: 3 }),
  });
  const check = async ({ family, size, heaviest, seed, options, copies }) => {
    const clauses = family(size, heaviest, seed);
    const { cost, model } = await runEngine(coreGuided, clauses);
    const witness = cost === null ? undefined : model;
    expect((await solve(clauses, options, { seed, copies, witness })).cost).toBe(cost);
  };
  return fc.assert(fc.asyncProperty(fc.noBias(cases), check), fuzz(15));
});

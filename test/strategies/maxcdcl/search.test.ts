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
import { atMost, covering, longChains, maxOne, packing, partialMax2Sat } from './families.js';

/** With no help for the upper bound, so that a change in the counts is the technique's doing. */
const BARE = { polishing: false, trialConflicts: 0, plainTurns: false };

async function solve(clauses: Clause[], options = {}, setup = {}) {
  const result = await runEngine(maxcdcl, clauses, { options: { ...BARE, ...options }, ...setup });
  expect(result.proved).toBe(true);
  return result;
}

const seeds = (family: (seed: number) => Clause[]) => [1, 2, 3].map(family);
const COVERS = seeds((seed) => covering(50, 30, seed));
const MAX_ONES = seeds((seed) => maxOne(90, 1, seed));
const PACKINGS = seeds((seed) => packing(60, 1, seed));

describe('each technique fires and helps', () => {
  test.each([
    ['lookahead', {}, { lookahead: false }, 'prunes', 'conflicts', PACKINGS],
    ['probing', {}, { probeRate: 1 }, 'skippedLookaheads', 'propagations', [atMost(14, 7)]],
    ['core ordering', {}, { coreOrdering: false }, 'retriedCores', 'propagations', [maxOne(120)]],
    ['keeping cores', { keptCoreSize: 9 }, { keptCoreSize: 0 }, 'keptCores', 'cores', COVERS],
    ['unlocking', {}, { unlocking: false }, 'unlockingPrunes', 'conflicts', MAX_ONES],
    ['weighted unlocking', {}, { unlocking: false }, 'unlockingPrunes', 'conflicts', COVERS],
    ['hardening', {}, { hardening: false }, 'hardened', 'conflicts', COVERS],
    ['failed literals', {}, { failedLiterals: false }, 'failedLiterals', 'conflicts', MAX_ONES],
    ['bumping cores', {}, { coreBump: 0 }, 'coreBumps', 'conflicts', COVERS],
    ['lookahead phases', {}, { lookaheadPhases: false }, 'savedPhases', 'conflicts', MAX_ONES],
    ['at-most-one groups', {}, { atMostOne: false }, 'atMostOnes', 'conflicts', PACKINGS],
    ['trial bounds', { trialConflicts: 300 }, {}, 'refutedTrials', 'conflicts', COVERS],
    ['polishing', { polishing: true }, {}, 'polishedModels', 'conflicts', COVERS],
    ['encoding', { encodingDelay: 0 }, {}, 'boundClauses', 'conflicts', [atMost(14, 7)]],
  ])('%s', async (_, on, off, counter, measure, instances) => {
    const totals = { on: 0, off: 0, fired: 0 };
    for (const clauses of instances) {
      const withIt = await solve(clauses, on);
      const without = await solve(clauses, off);
      expect(withIt.cost).toBe(without.cost);
      expect(without.counters[counter]).toBe(0);
      totals.fired += withIt.counters[counter];
      totals.on += withIt.counters[measure];
      totals.off += without.counters[measure];
    }
    expect(totals.fired).toBeGreaterThan(0);
    expect(totals.on).toBeLessThan(totals.off);
  });

  test('plain turns save the work of lookaheads that find nothing', async () => {
    const { clauses, start } = longChains(6);
    const run = (plainTurns: boolean) => solve(clauses, { plainTurns, probeRate: 1 }, { start });
    const [withTurns, without] = [(await run(true)).counters, (await run(false)).counters];
    expect([withTurns.plainTurns > 0, without.plainTurns]).toEqual([true, 0]);
    expect(withTurns.propagations).toBeLessThan(without.propagations);
  });

  test('implication points shorten clauses further than minimisation', async () => {
    const droppedPerConflict = async (allUip: boolean) => {
      const { counters } = await solve(PACKINGS[0], { allUip, atMostOne: false });
      return counters.minimizedLiterals / counters.conflicts;
    };
    expect(await droppedPerConflict(true)).toBeGreaterThan(await droppedPerConflict(false));
  });
});

describe('on a shared board', () => {
  test('a model from elsewhere shrinks a running search', async () => {
    const clauses = covering(60, 30);
    const alone = await solve(clauses);
    const { problem } = normalFormOf(clauses);
    const { outsider, contexts } = contextsFor(maxcdcl, problem, { options: BARE });
    const running = search(contexts[0] as Context);
    while (contexts[0].counters.lookaheads === 0) running.next();
    expect(outsider.offerModel(alone.model)).toBe(true);
    while (!running.next().done);
    expect(contexts[0].counters.conflicts).toBeLessThan(alone.counters.conflicts);
  });

  test('the root and then each refuted trial raise the lower bound', async () => {
    const options = { ...BARE, trialConflicts: 300 };
    const after = (maxSlices: number) => runEngine(maxcdcl, MAX_ONES[0], { options, maxSlices });
    const [early, late] = [await after(1), await after(5)];
    expect(early.lowerBound).toBeGreaterThan(0n);
    expect(late.counters.refutedTrials).toBeGreaterThan(0);
    expect(late.lowerBound).toBeGreaterThan(early.lowerBound!);
    expect(late.proved).toBe(false);
  });

  test('copies divide the search, and repeat less than racing ones', async () => {
    const clauses = covering(50);
    const split = await solve(clauses, {}, { copies: 2 });
    const raced = await solve(clauses, { splitting: false }, { copies: 2 });
    expect(split.cost).toBe(raced.cost);
    expect(split.counters.subtreesGiven).toBeGreaterThan(0);
    expect(split.counters.conflicts).toBeLessThan(raced.counters.conflicts);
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
    const { cost } = await runEngine(coreGuided, clauses);
    expect((await solve(clauses, options, { seed, copies })).cost).toBe(cost);
  };
  return fc.assert(fc.asyncProperty(fc.noBias(cases), check), fuzz(15));
});

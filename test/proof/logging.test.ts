import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/base/random.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { type Clause, fuzz, instances, optimumOf, randomClauses } from '../support/instances.js';
import { settingsOf } from '../support/options.js';
import { accepts } from '../support/run-engine.js';
import { checkVeriPb, logSearch, pigeonhole } from './support.js';

/** What the normal form drops or rewrites, and a proof has to account for all the same. */
const ODDITIES: Clause[] = [
  [3],
  [0],
  [0, 1, 2],
  [2, 1, 1],
  [4, -1, 2, -1],
  [5, 2, -2],
  [7, -2],
  [6, 2],
  ['h', 1, 1, 2],
  ['h', 1, -1],
];

const statedInstances = fc
  .tuple(instances({ maxVars: 8 }), fc.shuffledSubarray(ODDITIES), fc.constantFrom(1n, 1n, 3n))
  .map(([clauses, oddities, factor]) =>
    [...oddities.slice(0, 2), ...clauses, ...oddities.slice(2)].map(([weight, ...lits]): Clause => [
      weight === 'h' ? 'h' : factor * BigInt(weight),
      ...lits,
    ]),
  );

/** Too large for brute force, but large enough to learn, forget and count high. */
function harder(seed: number): Clause[] {
  const random = new Random(seed);
  const weight = () => 1 + random.below(seed % 2 ? 1 : 9);
  const units = Array.from({ length: 45 }, (_, v): Clause => [weight(), v + 1]);
  const soft = randomClauses(random, 60, 25, 2, weight);
  return [...randomClauses(random, 60, 170, 3, () => 'h'), ...units, ...soft];
}

/** The counters of the steps that a proof has to justify, each of which the fuzzing must reach. */
const JUSTIFIED: Record<string, string[]> = {
  'core-guided': ['atMostOnes', 'totalizers', 'hardenedLiterals'],
  maxcdcl: ['atMostOnes', 'prunes', 'hardened', 'failedLiterals'],
  'linear-search': ['cores', 'watchdogs', 'refutedBounds', 'hardenedLiterals'],
};

describe.each(ENGINES.filter((engine) => engine.certifiesWith))('the proof of $name', (engine) => {
  test('shows the optimum that brute force finds, under any options', async () => {
    const seen = { optimal: 0, unsatisfiable: 0, bound: 0 };
    const fired = new Set<string>();
    const setups = fc.record({ options: settingsOf(engine.options), seed: fc.nat() });
    const giftSlices = fc.option(fc.nat(3));
    await fc.assert(
      fc.asyncProperty(statedInstances, setups, giftSlices, async (clauses, setup, slice) => {
        fc.pre(accepts(engine, clauses));
        const best = optimumOf(clauses);
        const gift = best && slice !== null ? { model: best.model, slice } : undefined;
        // Left to themselves, the cores would solve all of these before any linear search.
        const options = setup.seed % 4 ? { ...setup.options, coreSlices: 0 } : setup.options;
        const { text, counters } = await logSearch(engine, clauses, { ...setup, options, gift });
        for (const name in counters) if (counters[name] > 0) fired.add(name);
        const { status, cost } = checkVeriPb(clauses, text);
        expect([status, cost]).toEqual(best ? ['optimal', best.cost] : ['unsatisfiable', null]);
        seen[status]++;
      }),
      fuzz(80),
    );
    expect(Math.min(seen.optimal, seen.unsatisfiable)).toBeGreaterThan(0);
    expect([...fired]).toEqual(expect.arrayContaining(JUSTIFIED[engine.name]));
  });

  test('shows just the bounds that the search had reached when it was stopped', async () => {
    let partial = 0;
    for (let seed = 0; seed < fuzz(8).numRuns; seed++) {
      const clauses = harder(seed);
      const options = { reduceInterval: 50, coreSlices: seed % 3 };
      const { text, cost, lower } = await logSearch(engine, clauses, {
        options,
        slices: seed % 16,
      });
      const verdict = checkVeriPb(clauses, text);
      expect(verdict).toMatchObject({ cost, lowerBound: lower });
      if (verdict.status === 'bound' && lower > 0n) partial++;
    }
    expect(partial).toBeGreaterThan(0);
  });

  test('deletes the clauses that the solver forgets', async () => {
    const clauses = pigeonhole(7, 6, 'h');
    const { text } = await logSearch(engine, clauses, { options: { reduceInterval: 50 } });
    expect(text.includes('\ndel id')).toBe(true);
    expect(checkVeriPb(clauses, text).status).toBe('unsatisfiable');
  });

  test('keeps the bounds that units were propagated from, for want of which VeriPB fails', async () => {
    const { text } = await logSearch(engine, harder(2), { options: { coreSlices: 0 } });
    const adding = text.split('\n').filter((line) => /^(rup|red|pol|o) /.test(line));
    const idOf = (index: number) => String(harder(2).length + index + 1);
    const models = adding.flatMap((line, i) => (line.startsWith('o') ? [idOf(i)] : []));
    const gaps = adding.flatMap((line, i) =>
      models.includes(line.split(' ')[1]) ? [idOf(i)] : [],
    );
    const deleted = new Set(
      text
        .match(/^del id.*/gm)
        ?.join(' ')
        .split(' '),
    );
    expect(gaps.length).toBeGreaterThan(0);
    expect([...models, ...gaps].filter((id) => deleted.has(id))).toEqual([]);
  });

  test.each<[string, Clause[], bigint | null]>([
    ['no clauses', [], 0n],
    ['an empty hard clause', [[1, 1], ['h']], null],
    ['only empty soft clauses', [[2], [5]], 7n],
    ['no soft clauses', [['h', 1, -2]], 0n],
    [
      'a gap in its variables',
      [
        [2, 900],
        [3, -900, -900],
      ],
      2n,
    ],
    [
      'weights at the limit',
      [
        [2n ** 63n - 1n, 1],
        [2n ** 63n - 1n, 2],
        ['h', -1],
        ['h', -2],
      ],
      2n ** 64n - 2n,
    ],
  ])('holds for a formula with %s', async (_, clauses, cost) => {
    const status = cost === null ? 'unsatisfiable' : 'optimal';
    const { text } = await logSearch(engine, clauses);
    expect(checkVeriPb(clauses, text)).toMatchObject({ status, cost });
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { localSearch } from '../../../src/strategies/local-search/engine.js';
import { type Method, shareTime } from '../../../src/strategies/local-search/time-sharing.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  instances,
  randomClauses,
  varCountOf,
} from '../../support/instances.js';
import { runEngine } from '../../support/run-engine.js';

const METHODS = ['tabu', 'weighting', 'swapping', 'neighbourhoods'];
const only = (...names: string[]) => Object.fromEntries(METHODS.map((m) => [m, names.includes(m)]));
const range = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

async function run(clauses: Clause[], maxSlices: number, options: object, start?: Uint8Array) {
  const result = await runEngine(localSearch, clauses, {
    maxSlices,
    options: { ...options },
    start,
  });
  return { ...result, cost: result.cost === null ? Infinity : Number(result.cost) };
}

/** Runs with a flag on and off. On, it must be counted and give the better model. */
async function expectGain(
  flag: string,
  counter: string,
  clauses: Clause[],
  slices: number,
  others: object,
  start?: Uint8Array,
) {
  const on = await run(clauses, slices, { ...others, [flag]: true }, start);
  const off = await run(clauses, slices, { ...others, [flag]: false }, start);
  expect(on.counters[counter]).toBeGreaterThan(0);
  expect(off.counters[counter]).toBe(0);
  expect(on.cost).toBeLessThan(off.cost);
}

function setCover(sets: number, elements: number, elementWeight: Clause[0] = 'h'): Clause[] {
  const rows = randomClauses(new Random(1), sets, elements, 5);
  return [
    ...rows.map(([, ...lits]): Clause => [elementWeight, ...lits.map(Math.abs)]),
    ...range(sets).map((set): Clause => [1, -set]),
  ];
}

/** Hard 3-SAT that setting the odd variables satisfies, and a wish for each to be false. */
function planted(varCount: number, density: number): Clause[] {
  const hard = randomClauses(new Random(2), varCount, density * varCount, 3, () => 'h');
  return [
    ...hard.filter(([, ...lits]) => lits.some((lit) => lit > 0 === (lit % 2 !== 0))),
    ...range(varCount).map((v): Clause => [1, -v]),
  ];
}
const plantedModel = (varCount: number) => Uint8Array.from(range(varCount), (v) => v % 2);

/** Each gate is the parity of two earlier wires, so no input can flip alone. The last should be true. */
function parityCircuit(inputs: number, gates: number): Clause[] {
  const random = new Random(3);
  return range(gates).flatMap((gate): Clause[] => {
    const out = inputs + gate;
    const [[, a, b]] = randomClauses(random, out - 1, 1, 2);
    const wish: Clause[] = gate > gates - 2 * inputs ? [[1, out]] : [];
    return [['h', -a, -b, -out], ['h', a, b, -out], ['h', a, -b, out], ['h', -a, b, out], ...wish];
  });
}

describe.each(['tabu', 'weighting', 'neighbourhoods', 'swapping'])('%s alone', (method) => {
  const shapeNames = method === 'swapping' ? (['packing', 'covering'] as const) : undefined;
  test('finds the optimum of small instances', () =>
    fc.assert(
      fc.asyncProperty(
        instances({ maxVars: 7, shapeNames: shapeNames && [...shapeNames] }),
        async (clauses) => {
          fc.pre(clauses.every(([weight]) => typeof weight !== 'bigint' && weight !== 0));
          const options = { ...only(method), patience: 1 };
          const { cost } = await runEngine(localSearch, clauses, { maxSlices: 4, options });
          expect(cost).toBe(bruteForce(clauses));
        },
      ),
      fuzz(20),
    ));
});

describe('each technique pays', () => {
  const max2sat = randomClauses(new Random(4), 300, 3000, 2);

  test('tabu search on random Max-2-SAT', () =>
    expectGain('tabu', 'tabuFlips', max2sat, 2, only('neighbourhoods')));

  test('clause weighting under tight hard clauses', () =>
    expectGain('weighting', 'localMinima', planted(1500, 4.8), 20, only('tabu')));

  test('swapping on set cover', () =>
    expectGain('swapping', 'swapFlips', setCover(1000, 3000), 10, only('weighting')));

  test('hardening, which shows set cover in soft clauses', () =>
    expectGain(
      'hardening',
      'hardened',
      setCover(1000, 3000, 1000),
      10,
      only('weighting', 'swapping'),
    ));

  test('hurrying to a first model', async () => {
    const clauses = planted(12_000, 4);
    await expectGain('hurry', 'hurriedFlips', clauses, 11, { ...only('weighting'), samples: 1000 });
  });

  test('neighbourhoods through a circuit', () =>
    expectGain('neighbourhoods', 'moves', parityCircuit(15, 600), 15, only('weighting')));

  test('guided phases', () =>
    expectGain(
      'guidedPhases',
      'guidedMoves',
      planted(3000, 4.3).slice(0, -2970),
      8,
      { ...only('neighbourhoods'), moveConflicts: 100 },
      plantedModel(3000),
    ));

  test("adopting another engine's model", () => {
    const clauses = planted(3000, 5);
    return expectGain(
      'adoption',
      'adoptions',
      clauses,
      3,
      only('weighting'),
      plantedModel(varCountOf(clauses)),
    );
  });
});

test('the SAT kernel proves that hard clauses have no model', async () => {
  const clauses = randomClauses(new Random(5), 20, 200, 3, () => 'h');
  expect(await run(clauses, 20, only('neighbourhoods'))).toMatchObject({
    proved: true,
    cost: Infinity,
  });
});

test('time moves to the method that finds models, and starves no other', () => {
  const slices = { lucky: 0, unlucky: 0 };
  function* method(name: keyof typeof slices): Method {
    for (;;) yield ++slices[name] > 0 && name === 'lucky';
  }
  const contenders = (['lucky', 'unlucky'] as const).map((name) => ({
    method: method(name),
    share: 1,
    delay: 0,
    onModel() {},
  }));
  const turns = shareTime(contenders, 3);
  for (let turn = 0; turn < 100; turn++) turns.next();
  expect(slices).toEqual({ lucky: 80, unlucky: 20 });
});

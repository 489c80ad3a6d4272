import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { zeroCounters } from '../../src/shared/engine/engine.js';
import { evaluate } from '../../src/shared/problem/formula.js';
import { toDimacs } from '../../src/shared/problem/literals.js';
import { withDefaults } from '../../src/shared/engine/options.js';
import { costOf, type Problem } from '../../src/shared/problem/problem.js';
import { Random } from '../../src/shared/base/random.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../../src/simplify/options.js';
import { simplify } from '../../src/simplify/simplify.js';
import { coreGuided } from '../../src/strategies/core-guided/engine.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  instances,
  toFormula,
} from '../support/instances.js';
import { settingsOf } from '../support/options.js';
import { runEngine } from '../support/run-engine.js';

function run(clauses: Clause[], overrides = {}) {
  const counters = zeroCounters(SIMPLIFY_COUNTERS);
  const options = withDefaults(SIMPLIFY_OPTIONS, overrides);
  const formula = toFormula(clauses);
  return { formula, counters, result: drain(simplify(formula, { options, counters })) };
}

const clausesOf = ({ clauseCount, hardCount, starts, lits, exactWeights }: Problem) =>
  Array.from({ length: clauseCount }, (_, c): Clause => [
    c < hardCount ? 'h' : exactWeights[c],
    ...Array.from(lits.subarray(starts[c], starts[c + 1]), toDimacs),
  ]);

const assignments = (varCount: number) =>
  Array.from({ length: 2 ** varCount }, (_, bits) =>
    new Uint8Array(varCount).map((_, v) => (bits >> v) & 1),
  );

/** Checks the whole contract, on every assignment of the problem and of the formula. */
function expectFaithful(clauses: Clause[], overrides = {}) {
  const { formula, result } = run(clauses, overrides);
  const optimum = bruteForce(clauses);
  if (!result) return expect(optimum).toBeNull();
  const { problem, offset, scale, firstModel } = result;
  const costInProblem = (model: Uint8Array) => {
    const cost = costOf(problem, model);
    return cost === undefined ? null : offset + scale * cost;
  };
  const costInFormula = (model: Uint8Array) => {
    const { cost, brokenHard } = evaluate(formula, model);
    return brokenHard === undefined ? cost : null;
  };

  const simplified = clausesOf(problem);
  const isNormal = ([weight, ...lits]: Clause) =>
    weight !== 0n && lits.length > 0 && new Set(lits.map(Math.abs)).size === lits.length;
  expect(simplified.filter((clause) => !isNormal(clause))).toEqual([]);
  const rest = bruteForce(simplified);
  expect(rest === null ? null : offset + scale * rest).toBe(optimum);
  if (firstModel) expect(costInProblem(firstModel)).not.toBeNull();

  const badlyRestored = assignments(problem.varCount).find((model) => {
    const cost = costInProblem(model);
    return cost !== null && costInFormula(result.restore(model)) !== cost;
  });
  expect(badlyRestored).toBeUndefined();
  const badlyProjected = assignments(formula.varCount).find((model) => {
    const cost = costInFormula(model);
    return cost !== null && (costInProblem(result.project(model)) ?? Infinity) > cost;
  });
  expect(badlyProjected).toBeUndefined();
}

/** Few soft clauses, and all that a file may hold: repeats, tautologies, empty clauses, weight 0. */
const untidyInstances = fc.noBias(fc.nat()).map((seed) => {
  const random = new Random(seed);
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const varCount = 1 + random.below(9);
  const literal = () => (1 + random.below(varCount)) * pick([1, -1]);
  const some = (most: number, weights: Clause[0][], lengths: number[]) =>
    Array.from({ length: random.below(most + 1) }, (): Clause => [
      pick(weights),
      ...Array.from({ length: pick(lengths) }, literal),
    ]);
  const equivalences = some(2, ['h'], [2]).flatMap(([, a, b]): Clause[] => [
    ['h', a, b],
    ['h', -a, -b],
  ]);
  const clauses = [
    ...equivalences,
    ...some(
      3 * varCount,
      ['h'],
      pick([
        [1, 2, 2, 3, 3, 3, 3],
        [2, 3],
        [3, 4, 5],
      ]),
    ),
    ...some(
      pick([3, 14]),
      pick([[1], [0, 1, 2, 3], [1, 1, 20, 500], [1, 2n ** 60n]]),
      [0, 1, 1, 1, 2, 2, 3],
    ),
  ];
  random.shuffle(clauses);
  return clauses;
});

test.each([2, 20])(
  'a clause of %i literals loses its repeats, or goes as a tautology',
  (length) => {
    const lits = Array.from({ length }, (_, i) => i + 1);
    const clauses: Clause[] = [
      ['h', ...lits, -length],
      [2n ** 40n, ...lits, 1, length],
      [1, -1, ...lits],
      ['h', 1, ...lits],
      [3, -1],
    ];
    expect(clausesOf(run(clauses, { enabled: false }).result!.problem)).toEqual([
      ['h', ...lits],
      [2n ** 40n, ...lits],
      [3n, -1],
    ]);
  },
);

describe('against brute force', () => {
  const anyInstance = fc.oneof(instances({ maxVars: 8 }), untidyInstances, untidyInstances);

  test('with the defaults', () => {
    fc.assert(
      fc.property(anyInstance, (clauses) => void expectFaithful(clauses)),
      fuzz(500),
    );
  });

  test('under any options', () => {
    const settings = settingsOf(SIMPLIFY_OPTIONS);
    fc.assert(
      fc.property(anyInstance, settings, (clauses, options) => {
        expectFaithful(clauses, { ...options, enabled: true });
      }),
      fuzz(1000),
    );
  });

  test('when the budget runs out, on a union of many small instances', async () => {
    const parts = fc
      .sample(untidyInstances, { ...fuzz(1), numRuns: 600 })
      .filter(
        (part) => bruteForce(part) !== null && part.every(([weight]) => weight !== 2n ** 60n),
      );
    const optimum = parts.reduce((sum, part) => sum + bruteForce(part)!, 0n);
    const union = parts.flatMap((part, index) =>
      part.map(([weight, ...lits]): Clause => [
        weight,
        ...lits.map((lit) => lit + Math.sign(lit) * 9 * index),
      ]),
    );
    const sizes: number[] = [];
    for (const effort of [0, 100]) {
      const { formula, result } = run(union, { effort, rounds: 3, subsumption: true });
      const { problem, offset, scale, restore } = result!;
      const { cost, model } = await runEngine(coreGuided, clausesOf(problem));
      expect(offset + scale * cost!).toBe(optimum);
      expect(evaluate(formula, restore(model))).toMatchObject({
        cost: optimum,
        brokenHard: undefined,
      });
      sizes.push(problem.clauseCount);
    }
    expect(sizes[1]).toBeLessThan(sizes[0]);
  });
});

const NOTHING = {
  hardening: false,
  units: false,
  equivalences: false,
  subsumption: false,
  merging: false,
  dominance: false,
  elimination: false,
  renumbering: false,
};

const parse = (text: string) =>
  text
    .split(', ')
    .map((clause) => clause.split(' ').map((word) => (word === 'h' ? word : +word)) as Clause);
const show = (problem: Problem) =>
  clausesOf(problem)
    .map((clause) => clause.join(' '))
    .join(', ');

test.each([
  ['hardening', 'hardened', '1 1, 1 2, 1 3, 4 -1 -2, 4 -1 -3', 'h -1 -2, h -1 -3, 1 1, 1 2, 1 3'],
  ['units', 'units', 'h 1, h -1 2, 1 -2 3, 1 2 4', '1 3'],
  ['equivalences', 'equivalences', 'h -1 2, h -2 -3, h 3 1, 1 3 4', '1 -1 4'],
  ['subsumption', 'subsumed', 'h 1 2, h 2 1, h 1 2 3, 1 1 2', 'h 1 2'],
  ['subsumption', 'subsumed', 'h 1 2 3, 1 4 3 2 1', 'h 1 2 3'],
  ['subsumption', 'strengthened', 'h 1 2, 1 1 3 -2', 'h 1 2, 1 1 3'],
  ['subsumption', 'strengthened', 'h 1 2 3, h 1 2 4 -3', 'h 1 2 3, h 1 2 4'],
  ['merging', 'merged', '1 1 2, 2 2 1, 1 3, 1 3', '3 1 2, 2 3'],
  ['merging', 'cancelled', '3 1, 2 -1', '1 1'],
  ['dominance', 'pure', 'h -1 2, h -2 3, h 1 4, 1 -4', ''],
  ['dominance', 'dominated', 'h -2 -3, 2 1, 1 -1 2, 1 -1 3', 'h -2 -3, 1 2, 1 3'],
  ['elimination', 'eliminated', 'h -1 2, h -2 3, 1 1, 1 -3', 'h 3 -1, 1 1, 1 -3'],
  ['renumbering', 'dropped', '1 3 -7', '1 1 -2'],
])('%s counts %s in %s', (option, counter, before, after) => {
  const { result, counters } = run(parse(before), { ...NOTHING, [option]: true });
  expect(show(result!.problem)).toBe(after);
  expect(counters[counter]).toBeGreaterThan(0);
  expect(show(run(parse(before), NOTHING).result!.problem)).toBe(before);
});

test('keeps variable numbers when it is not enabled', () => {
  const { result } = run(parse('h 2, 1 -2 5'), { enabled: false });
  expect(show(result!.problem)).toBe('h 2, 1 -2 5');
});

test('hands on the witness, and hardens nothing without one', () => {
  const { result } = run(parse('1 1, 1 2, 1 3, 4 -1 -2, 4 -1 -3'));
  expect(result!.firstModel).toEqual(Uint8Array.of(1, 0, 0));
  expect(run(parse('9 1, 9 -1, 1 2')).counters.hardened).toBe(0);
});

test('merges weights past 2^63 exactly', () => {
  const clauses: Clause[] = [
    [2n ** 63n - 1n, 1, 2],
    [2n ** 63n - 2n, 2, 1],
    [1, -1],
  ];
  const { result } = run(clauses, { ...NOTHING, merging: true });
  expect(show(result!.problem)).toBe(`${2n ** 64n - 3n} 1 2, 1 -1`);
  expectFaithful(clauses);
});

test.each([
  ['an at-most-one clique', 'h -1 -2, h -1 -3, h -2 -3, 1 1, 1 2, 1 3'],
  ['the clause pairs of Max-Cut', '1 1 2, 1 -1 -2, 1 2 3, 1 -2 -3, 1 1 3, 1 -1 -3'],
])('leaves %s alone', (_, text) => {
  expect(show(run(parse(text), { subsumption: true }).result!.problem)).toBe(text);
});

test('takes a linear number of slices on a long cycle under a long clause', () => {
  const slicesFor = (length: number) => {
    const cycle = Array.from({ length }, (_, v): Clause => ['h', -v - 1, ((v + 1) % length) + 1]);
    const formula = toFormula([...cycle, [1, ...cycle.map(([, lit]) => lit)]], length);
    const counters = zeroCounters(SIMPLIFY_COUNTERS);
    const slices = [...simplify(formula, { options: withDefaults(SIMPLIFY_OPTIONS), counters })];
    expect(counters.equivalences).toBe(length - 1);
    return slices.length;
  };
  const few = slicesFor(10_000);
  expect(few).toBeGreaterThan(1);
  expect(slicesFor(40_000)).toBeLessThanOrEqual(5 * (few + 1));
});

test('does no work for the gaps between variable numbers', () => {
  const far = 2 ** 22;
  const formula = toFormula([
    ['h', -far, -5],
    [2, far],
    [1, 5],
  ]);
  const counters = zeroCounters(SIMPLIFY_COUNTERS);
  const step = simplify(formula, { options: withDefaults(SIMPLIFY_OPTIONS), counters }).next();
  expect(step.done).toBe(true);
  const { firstModel, restore } = step.value!;
  expect(evaluate(formula, restore(firstModel!))).toMatchObject({
    cost: 1n,
    brokenHard: undefined,
  });
});

test('regression: a problem that onStart keeps is not rewritten under its readers', () => {
  let rewritten = 0;
  const staysIntact = (clauses: Clause[]) => {
    const kept: { problem: Problem; before: Clause[] }[] = [];
    const onStart = ({ problem }: { problem: Problem }) =>
      kept.push({ problem, before: clausesOf(problem) }) > 0;
    const counters = zeroCounters(SIMPLIFY_COUNTERS);
    const options = withDefaults(SIMPLIFY_OPTIONS);
    drain(simplify(toFormula(clauses), { options, counters, onStart }));
    for (const { problem, before } of kept) {
      expect(clausesOf(problem)).toEqual(before);
      if (counters.units + counters.equivalences + counters.merged > 0) rewritten++;
    }
  };
  fc.assert(fc.property(instances(), staysIntact), fuzz(60));
  expect(rewritten).toBeGreaterThan(10);
});

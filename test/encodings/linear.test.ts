import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseEncoding, PLANNERS } from '../../src/encodings/linear.js';
import { plainSolver } from '../../src/kernels/cdcl/completion.js';
import { sumOf } from '../../src/shared/base/bigints.js';
import { normalised } from '../../src/shared/problem/inequality.js';
import { Random } from '../../src/shared/base/random.js';
import { drain, fuzz } from '../support/instances.js';

const atLeast = (coefficients: bigint[], bound: bigint) =>
  normalised({ inputs: coefficients.map((_, i) => 2 * i), coefficients, bound });

const inequalities = fc
  .tuple(
    fc
      .constantFrom(1n, 9n, 10n ** 25n)
      .chain((most) => fc.array(fc.bigInt(1n, most), { minLength: 2, maxLength: 6 })),
    fc.bigInt(0n, 99n),
  )
  .map(([coefficients, share]) => ({
    coefficients,
    bound: 1n + (sumOf(coefficients) * share) / 100n,
  }));

test.each(Object.entries(PLANNERS))('%s allows exactly the right assignments', (_, planner) => {
  let encoded = 0;
  const property = fc.property(inequalities, ({ coefficients, bound }) => {
    const encoding = planner(atLeast(coefficients, bound), Infinity);
    if (!encoding) return;
    encoded++;
    const { length } = coefficients;
    const solver = plainSolver(length + 1);
    encoding.emit(solver, [2 * length]);
    for (let bits = 0; bits < 2 << length; bits++) {
      const values = Array.from({ length: length + 1 }, (_, i) => 2 * i + 1 - ((bits >> i) & 1));
      const holds =
        bits >> length || sumOf(coefficients.filter((_, i) => (bits >> i) & 1)) >= bound;
      expect(drain(solver.solve(values))).toBe(holds ? 'sat' : 'unsat');
    }
  });
  fc.assert(property, fuzz(80));
  expect(encoded).toBeGreaterThan(3);
});

const ones = (length: number) => new Array<bigint>(length).fill(1n);
const random = new Random(1);
const large = ones(60).map(() => BigInt(1 + random.below(2 ** 20)));

test.each([
  ['pairs', atLeast(ones(5), 4n)],
  ['bdd', atLeast(ones(5000), 2n)],
  ['adders', atLeast(large, sumOf(large) / 2n)],
])('the choice of %s keeps the size linear', (name, inequality) => {
  const chosen = chooseEncoding(inequality);
  expect(chosen.name).toBe(name);
  expect(chosen.clauseCount).toBeLessThanOrEqual(8 * PLANNERS.adders(inequality).clauseCount);
});

test('takes the smaller of the totalizer and the diagram', () => {
  const inequality = atLeast([...ones(12), 3n, 3n, 5n], 15n);
  const sizes = [PLANNERS.totalizer, PLANNERS.bdd].map(
    (plan) => plan(inequality, Infinity)!.clauseCount,
  );
  expect(chooseEncoding(inequality).clauseCount).toBe(Math.min(...sizes));
});

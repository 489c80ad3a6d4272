import fc from 'fast-check';
import { expect, test } from 'vitest';
import { costOf } from '../../../src/shared/problem/problem.js';
import { Random } from '../../../src/shared/base/random.js';
import { provesAbove } from '../../../src/strategies/sdp/certificate.js';
import { createKernel } from '../../../src/strategies/sdp/kernel.js';
import { QuadraticForm } from '../../../src/strategies/sdp/quadratic-form.js';
import { Subproblem } from '../../../src/strategies/sdp/subproblem.js';
import { Triangles } from '../../../src/strategies/sdp/triangles.js';
import { type Clause, drain, fuzz, instances, normalFormOf } from '../../support/instances.js';

function rootOf(clauses: Clause[]) {
  const { problem } = normalFormOf(clauses);
  const form = new QuadraticForm(problem);
  const kernel = createKernel(form.spinCount, form.spinCount ** 2, 8);
  const node = new Subproblem(form, kernel);
  node.restrictTo(new Int8Array(form.spinCount));
  const triangles = new Triangles(kernel);
  triangles.clear();
  const proves = (cutoff: number) => drain(provesAbove(cutoff, node, kernel, triangles.count, 1));
  return { kernel, triangles, proves };
}

/** An odd triangle costs `weight` and a tiny clause beside it keeps the weights from scaling. */
function tightTriangle(weight: number) {
  const edges = [
    [1, 2],
    [1, 3],
    [2, 3],
  ];
  const root = rootOf([
    ...edges.flatMap(([a, b]): Clause[] => [
      [weight, a, b],
      [weight, -a, -b],
    ]),
    [1, 4],
  ]);
  root.triangles.add(2, 4, 6, 0, false);
  root.kernel.prices[0] = weight / 2;
  root.kernel.stiffness.set([0.5, 0, 0, 0, 0.5]);
  return root;
}

test.each([4, 2 ** 20, 2 ** 40, 2 ** 50])(
  'an exact dual solution at weight %d proves no more than is true',
  (weight) => {
    const { proves } = tightTriangle(weight);
    expect(proves(weight * (1 - 1e-9))).toBe(true);
    expect(proves(weight)).toBe(false);
  },
);

test.each([NaN, Infinity, -Infinity, -3, 3e38])('a price of %d proves nothing false', (price) => {
  const { kernel, proves } = tightTriangle(4);
  kernel.prices[0] = price;
  expect(proves(4)).toBe(false);
});

test('a diagonal so large that its own rounding exceeds the margin proves nothing false', () => {
  for (let weight = 1; weight <= 20; weight++) {
    const { kernel, proves } = rootOf([
      [weight, 1],
      [1, 2, 3],
      [1, -2, -3],
    ]);
    for (let size = 1; size < 1e19; size *= 2) {
      kernel.stiffness.set([weight / 2 - size, weight / 2 - size, 0.5 - size, 0.5 - size]);
      expect(proves(0)).toBe(false);
    }
  }
});

test('the factorisation finds where a matrix stops being positive definite', () => {
  const size = 24;
  const random = new Random(1);
  const kernel = createKernel(size, 1, 1);
  // Inner products of vectors in fewer dimensions, so the least eigenvalue is 0.
  const vectors = Array.from({ length: size }, () =>
    Array.from({ length: size - 1 }, () => random.fraction() - 0.5),
  );
  const factors = (shift: number) => {
    for (const [i, a] of vectors.entries()) {
      for (const [j, b] of vectors.entries()) {
        kernel.matrix[i * size + j] = a.reduce((sum, x, k) => sum + x * b[k], i === j ? shift : 0);
      }
    }
    return Boolean(kernel.factorRows(size, 0, 8) && kernel.factorRows(size, 8, size));
  };
  expect([factors(1e-11), factors(-1e-11)]).toEqual([true, false]);
});

test('divisibility rules out no cost that a model has', () =>
  fc.assert(
    fc.property(instances({ maxVars: 6, shapeNames: ['max2sat', 'maxcut'] }), (clauses) => {
      const { problem } = normalFormOf(clauses);
      fc.pre(problem.fitsDouble);
      const form = new QuadraticForm(problem);
      for (let bits = 0; bits < 2 ** problem.varCount; bits++) {
        const model = Uint8Array.from({ length: problem.varCount }, (_, v) => (bits >> v) & 1);
        const cost = Number(costOf(problem, model));
        expect(form.highestCostBelow(cost + 1)).toBe(cost);
      }
    }),
    fuzz(100),
  ));

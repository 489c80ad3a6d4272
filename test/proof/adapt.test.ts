import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Line, Refutation, resolventOf } from '../../src/proof/adapt/refutation.js';
import { type Adaptation, adaptRefutation } from '../../src/proof/adapt/refuting.js';
import { Derivation } from '../../src/proof/derivation.js';
import { fromDimacs } from '../../src/shared/problem/literals.js';
import { Random } from '../../src/shared/base/random.js';
import { type Clause, drain, fuzz, toFormula } from '../support/instances.js';
import { check, remainder, textOf } from './support.js';

/** Collects a formula while its refutation is written down. */
class Sketch {
  readonly clauses: Clause[] = [];

  leaf(...lits: number[]): Line {
    return { id: this.clauses.push([1, ...lits]) - 1, lits: lits.map(fromDimacs) };
  }

  adapt(root: Line, method?: Adaptation) {
    const proof = new Derivation(toFormula(this.clauses));
    drain(adaptRefutation(proof, new Refutation(root), method));
    const { resolutions, splits = 0 } = proof.counters;
    const system = splits === 0 ? 'res' : 'res-s';
    expect(check(this.clauses, textOf(proof), system).lowerBound).toBe(1n);
    return { ...proof.counters, length: resolutions + splits, left: remainder(proof) };
  }
}

const chain = (...lines: Line[]) => lines.reduce(resolventOf);

/** Diamond i takes x(i) from the clause of x(1) to x(i), by way of y(i) and of its negation. */
function stackedDiamonds(sketch: Sketch, height: number): Line {
  let top = sketch.leaf(...Array.from({ length: height }, (_, i) => i + 1));
  for (let x = height; x > 0; x--) {
    const y = height + x;
    top = chain(chain(top, sketch.leaf(-x, y)), chain(top, sketch.leaf(-x, -y)));
  }
  return top;
}

describe('the refutation that needs its unit twice', () => {
  const sketch = new Sketch();
  const unit = sketch.leaf(1);
  const root = chain(
    chain(unit, sketch.leaf(-1, 3)),
    chain(unit, sketch.leaf(-1, 2), sketch.leaf(-2, -3)),
  );

  test('takes the 4 steps of the crossing-free paper, with no split', () => {
    expect(sketch.adapt(root, 'crossing-free')).toMatchObject({
      length: 4,
      crossingFreeRefutations: 1,
      left: ['1 -1 2 3', '1 1 -2 -3'],
    });
  });

  test('takes two substitutes and 7 steps, and leaves what their paper says', () => {
    expect(sketch.adapt(root, 'substitute')).toMatchObject({
      length: 7,
      substitutes: 2,
      left: ['1 -1 2 3', '1 1 -2 -3'],
    });
  });

  test('takes one split', () => {
    expect(sketch.adapt(root, 'split')).toMatchObject({ length: 5, splits: 1 });
  });

  test('is adapted in the shortest of these ways', () => {
    expect(sketch.adapt(root)).toMatchObject({ length: 4, crossingFreeRefutations: 1 });
  });
});

test("the crossing-free paper's derivation with two reused clauses needs no split", () => {
  const sketch = new Sketch();
  const x4 = chain(sketch.leaf(4, 5), sketch.leaf(4, -5));
  const reused = sketch.leaf(-2, -3, 7);
  const diamond = chain(chain(reused, sketch.leaf(5, -7)), chain(reused, sketch.leaf(-5, -7)));
  const x3 = chain(chain(x4, sketch.leaf(-1, 3, -4)), chain(x4, sketch.leaf(1, -4)));
  const x6 = chain(chain(x4, sketch.leaf(2, -4, 6), diamond), x3);
  const adapted = sketch.adapt(chain(x6, sketch.leaf(-6)), 'crossing-free');
  expect(adapted).toMatchObject({ crossingFreeRefutations: 1 });
  expect(adapted).not.toHaveProperty('splits');
});

test.each([1, 2, 7])('%i stacked diamonds are linear, but not by splits', (height) => {
  const sketch = new Sketch();
  const root = stackedDiamonds(sketch, height);
  expect(sketch.adapt(root, 'crossing-free').length).toBe(3 * height);
  expect(sketch.adapt(root, 'substitute').length).toBeLessThanOrEqual(5 * height);
  expect(sketch.adapt(root, 'split').length).toBeGreaterThanOrEqual(2 ** (height - 1));
  expect(sketch.adapt(root).length).toBe(3 * height);
});

test('25 stacked diamonds are still linear', () => {
  const sketch = new Sketch();
  const root = stackedDiamonds(sketch, 25);
  expect(sketch.adapt(root, 'crossing-free').length).toBe(75);
  expect(sketch.adapt(root, 'substitute').length).toBeLessThanOrEqual(125);
});

/** A regular tree refutation, in which some paths start from one clause: variables 1 and 2. */
function withOneReusedClause(sketch: Sketch, random: Random): Line {
  const reused = sketch.leaf(1, 2);
  const some = (lits: number[]) => lits.filter(() => random.chance(0.5));
  let nextVariable = 3;
  function grow(path: number[], depth: number): Line {
    if (depth === 0) {
      return chain(reused, sketch.leaf(-1, ...some(path)), sketch.leaf(-2, ...path));
    }
    const pivot = random.chance(0.5) ? nextVariable++ : -nextVariable++;
    const near = grow([...path, pivot], depth - 1);
    const meets = random.chance(0.6);
    const far = meets ? grow([...path, -pivot], depth - 1) : sketch.leaf(-pivot, ...some(path));
    return random.chance(0.5) ? chain(near, far) : chain(far, near);
  }
  return grow([], 1 + random.below(4));
}

test('every regular crossing-free refutation is adapted by max-resolution alone', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const sketch = new Sketch();
    const adapted = sketch.adapt(withOneReusedClause(sketch, new Random(seed)), 'crossing-free');
    expect(adapted).toMatchObject({ crossingFreeRefutations: 1 });
    expect(adapted).not.toHaveProperty('splits');
  });
  fc.assert(property, fuzz(60));
});

test('where ensuing derivations cross, splits are taken if they beat substitutes', () => {
  const sketch = new Sketch();
  const [a, b] = [sketch.leaf(1), sketch.leaf(2)];
  const root = chain(chain(sketch.leaf(-1, -2, 3), a, b), chain(sketch.leaf(-1, -2, -3), a, b));
  const adapted = sketch.adapt(root, 'crossing-free');
  expect(adapted).toMatchObject({ splitRefutations: 1 });
  expect(adapted.length).toBeLessThan(sketch.adapt(root, 'substitute').length);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BRANCHING_OPTIONS, type BranchingOptions } from '../../src/proof/branching/options.js';
import { BranchingProver } from '../../src/proof/branching/search.js';
import { Derivation } from '../../src/proof/derivation.js';
import { withDefaults } from '../../src/shared/engine/options.js';
import { Random } from '../../src/shared/base/random.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  instances,
  randomClauses,
  toFormula,
} from '../support/instances.js';

function run(clauses: Clause[], options: Partial<BranchingOptions>, model?: Uint8Array) {
  const proof = new Derivation(toFormula(clauses));
  if (model) proof.offerModel(model);
  drain(new BranchingProver(proof, withDefaults(BRANCHING_OPTIONS, options)).run());
  return { ...proof.finish(), counters: proof.counters, model: proof.model };
}

const NAMES = Object.keys(BRANCHING_OPTIONS);

test('any choice of techniques proves what brute force finds', () => {
  const options = fc.record(Object.fromEntries(NAMES.map((name) => [name, fc.boolean()])));
  const property = fc.property(instances({ maxVars: 9 }), options, (clauses, chosen) => {
    const { status, cost } = run(clauses, chosen);
    expect(status).not.toBe('bound');
    expect(cost).toBe(bruteForce(clauses));
  });
  fc.assert(property, fuzz(60));
});

const ternary = randomClauses(new Random(1), 16, 300, 3);
const binary = randomClauses(new Random(1), 30, 250, 2);
const partial = [...randomClauses(new Random(2), 16, 14, 2, () => 'h'), ...ternary];

test.each([
  ['neighbours', ternary],
  ['inheritedCores', binary],
  ['failedLiterals', ternary],
  ['forcedUnits', partial],
])('%s saves cases that need a search for cores', (name, clauses) => {
  const { model } = run(clauses, {});
  const [on, off] = [true, false].map((value) => run(clauses, { [name]: value }, model).counters);
  const searched = ({ branches, forcedUnits = 0 }: typeof on) => branches - forcedUnits;
  expect([on[name] > 0, off[name]]).toEqual([true, undefined]);
  expect(searched(on)).toBeLessThan(searched(off));
});

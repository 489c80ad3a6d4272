import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CDCL_OPTIONS } from '../../../src/kernels/cdcl/options.js';
import { isTrue, toDimacs } from '../../../src/shared/problem/literals.js';
import { Random } from '../../../src/shared/base/random.js';
import { type Clause, drain, fuzz, randomClauses } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { HURRIED, litsOf, random3Sat, solverFor } from './support.js';

const units = (lits: number[]) => lits.map((lit): Clause => ['h', toDimacs(lit)]);
const satisfies = (model: Uint8Array, clauses: Clause[]) =>
  clauses.every((clause) => litsOf(clause).some((lit) => isTrue(model, lit)));

test('with constant maintenance, its models hold and a plain solver confirms its cores', () => {
  const plain = {
    inprocessEffort: 0,
    reduceLearnts: false,
    vivifyEffort: 0,
    minimizeLearnts: false,
    keepTrail: false,
  };
  const property = fc.property(settingsOf(CDCL_OPTIONS), fc.nat(), (options, seed) => {
    const random = new Random(seed);
    const clauses = [...random3Sat(90, 3.5, seed), ...randomClauses(random, 90, 10, 2)];
    const { solver } = solverFor(clauses, { ...options, ...HURRIED });
    const { solver: referee } = solverFor(clauses, plain);
    let assumptions: number[] = [];
    for (let call = 0; call < 12; call++) {
      const [added, assumed] = randomClauses(random, solver.varCount, 2, 3);
      clauses.push(added);
      for (const each of [solver, referee]) each.addClause(litsOf(added));
      assumptions = [...assumptions.slice(0, random.below(4)), ...litsOf(assumed)];
      if (drain(solver.solve(assumptions)) === 'sat') {
        expect(satisfies(solver.model, [...clauses, ...units(assumptions)])).toBe(true);
      } else {
        expect(drain(referee.solve(solver.core))).toBe('unsat');
      }
    }
  });
  fc.assert(property, fuzz(30));
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CDCL_OPTIONS } from '../../../src/kernels/cdcl/options.js';
import { fromDimacs, isTrue, toDimacs } from '../../../src/shared/problem/literals.js';
import { Random } from '../../../src/shared/base/random.js';
import { bruteForce, type Clause, drain, fuzz, randomClauses } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { litsOf, random3Sat, solverFor } from './support.js';

const units = (lits: number[]) => lits.map((lit): Clause => ['h', toDimacs(lit)]);
const satisfies = (model: Uint8Array, clauses: Clause[]) =>
  clauses.every((clause) => litsOf(clause).some((lit) => isTrue(model, lit)));

test('any sequence of new variables, clauses and calls agrees with brute force', () => {
  const property = fc.property(settingsOf(CDCL_OPTIONS), fc.nat(), (options, seed) => {
    const random = new Random(seed);
    const { solver } = solverFor([], options);
    const anyLit = () =>
      fromDimacs((1 + random.below(solver.varCount)) * (random.chance(0.5) ? 1 : -1));
    const clauses: Clause[] = [];
    let assumptions: number[] = [];
    for (let step = 0; step < 25; step++) {
      while (solver.varCount < Math.min(4 + step, 10)) solver.newVar();
      for (let added = random.below(4); added > 0; added--) {
        const lits = Array.from({ length: random.chance(0.02) ? 1 : 2 + random.below(4) }, anyLit);
        clauses.push(['h', ...lits.map(toDimacs)]);
        solver.addClause(lits);
      }
      assumptions = [...assumptions.slice(0, random.below(5)), anyLit(), anyLit()];
      if (drain(solver.solve(assumptions)) === 'sat') {
        expect(satisfies(solver.model, [...clauses, ...units(assumptions)])).toBe(true);
      } else {
        expect(assumptions).toEqual(expect.arrayContaining(solver.core));
        expect(bruteForce([...clauses, ...units(solver.core)])).toBeNull();
      }
    }
  });
  fc.assert(property, fuzz(100));
});

test('with constant maintenance, its models hold and a plain solver confirms its cores', () => {
  const hurried = { reduceInterval: 10, modeInterval: 10 };
  const plain = { reduceLearnts: false, vivifyEffort: 0, minimizeLearnts: false, keepTrail: false };
  const property = fc.property(settingsOf(CDCL_OPTIONS), fc.nat(), (options, seed) => {
    const random = new Random(seed);
    const clauses = [...random3Sat(90, 3.5, seed), ...randomClauses(random, 90, 10, 2)];
    const { solver } = solverFor(clauses, { ...options, ...hurried });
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

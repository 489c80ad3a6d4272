/** Seeded random calls under random options, held against the list of all models. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CDCL_OPTIONS, type CdclOptions } from '../../../src/kernels/cdcl/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { drain, fuzz } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { HURRIED, ProofChecker, solverFor } from './support.js';

const MAX_VARIABLES = 14;
const holds = (bits: number, lit: number) => ((bits >> (lit >> 1)) & 1) !== (lit & 1);

function play(options: Partial<CdclOptions>, seed: number) {
  const random = new Random(seed);
  const { solver, counters } = solverFor([], options);
  const proof = new ProofChecker(solver);
  /** Each has a bit for each variable. */
  let models = [0];
  let assumptions: number[] = [];
  const anyLit = () => random.below(2 * solver.varCount);
  const someLits = (count: number) => Array.from({ length: count }, anyLit);
  const allowing = (lits: number[]) => models.filter((m) => lits.every((lit) => holds(m, lit)));

  function newVar() {
    const variable = solver.newVar();
    models = models.concat(models.map((bits) => bits | (1 << variable)));
    return variable;
  }

  function add(lits: number[]) {
    const left = models.filter((bits) => lits.some((lit) => holds(bits, lit)));
    if (left.length === 0 && random.chance(0.9)) return;
    models = left;
    proof.add(lits);
    solver.addClause(lits);
  }

  function defineGate() {
    const inputs = someLits(1 + random.below(3));
    const output = 2 * newVar() + random.below(2);
    if (random.chance(0.5)) {
      add([output, ...inputs.map((lit) => lit ^ 1)]);
      for (const lit of inputs) add([output ^ 1, lit]);
      return;
    }
    for (let row = 0; row < 1 << inputs.length; row++) {
      add([output ^ random.below(2), ...inputs.map((lit, i) => lit ^ ((row >> i) & 1))]);
    }
  }

  function solve() {
    assumptions = [...assumptions.slice(0, random.below(3)), ...someLits(random.below(2))];
    const answer = drain(solver.solve(assumptions, random.chance(0.2) ? 1 : Infinity));
    if (answer === 'sat') {
      const bits = solver.model.reduce((sum, value, variable) => sum | (value << variable), 0);
      expect(allowing(assumptions).includes(bits)).toBe(true);
    } else if (answer === 'unsat') {
      expect(solver.core.every((lit) => assumptions.includes(lit))).toBe(true);
      expect(allowing(solver.core).length).toBe(0);
      expect(proof.isRefuted).toBe(solver.inconsistent);
    }
  }

  function importImplied() {
    const lits = someLits(3 + random.below(3));
    if (allowing(lits.map((lit) => lit ^ 1)).length > 0) return;
    const distinct = [...new Set(lits)].filter((lit) => solver.trail.rootValue(lit) >= 0);
    proof.add(distinct);
    solver.addLearnt(Int32Array.from(distinct), distinct.length, random.below(8));
  }

  const moves = [
    () => solver.varCount < MAX_VARIABLES && (random.chance(0.8) ? defineGate() : newVar()),
    () => add(someLits(random.chance(0.03) ? 1 : random.chance(0.15) ? 2 : 3)),
    () => [4, 4, 5, 3].forEach((size) => add(someLits(size))),
    () => random.chance(0.1) && solver.freeze(anyLit() >> 1),
    () => solver.branching.favour(anyLit() >> 1, random.below(100)),
    () => solver.branching.phases[random.chance(0.2) ? 'guideTo' : 'save'](anyLit()),
    () => random.chance(0.4) && solver.maintenance.inprocessor.simplify(random.below(3000)),
    importImplied,
    solve,
  ];
  for (let count = 5 + random.below(8); count > 0; count--) newVar();
  for (let step = 0; step < 120 && !solver.inconsistent; step++)
    moves[random.below(moves.length)]();
  solve();
  return counters;
}

test('any sequence of calls gives true models, true cores and a proof', () => {
  const totals: Record<string, number> = {};
  const property = fc.property(settingsOf(CDCL_OPTIONS), fc.nat(), (options, seed) => {
    for (const [name, count] of Object.entries(play({ ...options, ...HURRIED }, seed))) {
      totals[name] = (totals[name] ?? 0) + count;
    }
  });
  fc.assert(property, fuzz(150));
  for (const counter of [
    'conflicts',
    'modeSwitches',
    'chronologicalBacktracks',
    'walks',
    'substitutedClauses',
    'subsumedClauses',
    'strengthenedClauses',
    'eliminatedGates',
    'restoredVariables',
  ]) {
    expect(totals[counter], counter).toBeGreaterThan(0);
  }
});

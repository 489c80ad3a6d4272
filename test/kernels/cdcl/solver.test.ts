import { expect, test } from 'vitest';
import { NO_CLAUSE } from '../../../src/kernels/cdcl/clauses.js';
import { createBoard } from '../../../src/shared/board/board.js';
import { ClauseExchange } from '../../../src/shared/board/clause-exchange.js';
import { fromDimacs, type Lit, negative, positive } from '../../../src/shared/problem/literals.js';
import { type Clause, drain } from '../../support/instances.js';
import { HURRIED, litsOf, ProofChecker, random3Sat, solverFor } from './support.js';

const unsatisfiable = random3Sat(100, 5, 1);

test('the clauses that it reports, less those that it forgets, form a refutation', () => {
  const clauses = random3Sat(80, 4.8, 1);
  const { solver, counters } = solverFor(clauses, { ...HURRIED, vivifyEffort: 1 });
  const proof = new ProofChecker(solver);
  for (const clause of clauses) proof.add(litsOf(clause));
  expect(drain(solver.solve())).toBe('unsat');
  expect(counters.vivifiedLiterals).toBeGreaterThan(0);
  expect(counters.eliminatedVariables).toBeGreaterThan(0);
  expect(proof.forgotten).toBeGreaterThan(0);
  expect(proof.isRefuted).toBe(true);
});

test('it stops at a budget, and goes on from there', () => {
  const { solver } = solverFor(unsatisfiable);
  expect(drain(solver.solve([], 10))).toBe('unknown');
  expect(solver.conflicts).toBeLessThan(20);
  let calls = 1;
  while (solver.search(500) === 'unknown') calls++;
  expect(calls).toBeGreaterThan(10);
  expect(solver.inconsistent).toBe(true);
});

test('a probe does not complete a model that is far away', () => {
  const { solver, counters } = solverFor([['h', 1, 10_000]]);
  expect(drain(solver.probe([], 100, 200))).toBe('unknown');
  expect(counters.decisions).toBeLessThan(200);
});

test('it learns from a temporary conflict through a shared temporary reason, after compaction', () => {
  const { solver } = solverFor([['h', 5, 6, 7]]);
  const { trail, clauses } = solver;
  const temporary = (...lits: number[]) =>
    clauses.addTemporary(Int32Array.from(lits, fromDimacs), lits.length);
  const learnt: Lit[][] = [];
  solver.onLearnt = (lits) => learnt.push([...lits]);
  for (const lit of [1, 2]) {
    solver.decide(fromDimacs(lit));
    expect(solver.propagate()).toBe(NO_CLAUSE);
  }
  temporary(-1, -2, 7);
  const reason = temporary(-1, -2);
  for (const lit of [3, 4]) trail.assign(fromDimacs(lit), reason);
  clauses.compact(trail, solver.varCount);

  solver.learnFrom(temporary(-3, -4));
  expect(learnt).toEqual([[-2, -1].map(fromDimacs)]);
  expect(trail.level).toBe(1);
});

function exchanges() {
  const shape = { varCount: 0, writers: 2, engines: 1, tasks: 2, gaugesPerTask: 0, rings: 2 };
  const board = createBoard(shape);
  return [0, 1].map((ring) => new ClauseExchange(board, ring));
}

test('the clauses of one solver shorten the search of another', () => {
  const [first, second] = exchanges().map((exchange) => solverFor(unsatisfiable, {}, { exchange }));
  for (const { solver } of [first, second]) expect(drain(solver.solve())).toBe('unsat');
  expect(second.counters.importedClauses).toBe(first.counters.exportedClauses);
  expect(second.counters.conflicts).toBeLessThan(first.counters.conflicts / 2);
});

test('it sends nothing over its own variables, and nothing once exporting is off', () => {
  const [exchange, listener] = exchanges();
  const { solver } = solverFor([['h', 1, 2, 3]], {}, { exchange });
  const fix = (lit: Lit) => {
    solver.addClause([lit]);
    solver.sharing.trade(solver);
    return [...listener.received.subarray(0, listener.receive())];
  };
  expect(fix(positive(solver.newVar()))).toEqual([]);
  expect(fix(negative(0))).toEqual([negative(0)]);
  solver.sharing.exporting = false;
  expect(fix(negative(1))).toEqual([]);
});

test('minimisation keeps a literal whose reasons go deeper than it looks', () => {
  const [root, sibling, decided, clashing, first, last] = [1, 2, 3, 4, 5, 305];
  const chain = Array.from({ length: last - first }, (_, i): Clause => [
    'h',
    -first - i,
    first + i + 1,
  ]);
  const clauses: Clause[] = [
    ['h', -root, sibling],
    ['h', -root, first],
    ...chain,
    ['h', -decided, -sibling, -last, clashing],
    ['h', -decided, -sibling, -last, -clashing],
  ];
  const { solver } = solverFor(clauses, { allUip: false });
  const learnt: number[][] = [];
  solver.onLearnt = (lits) => learnt.push([...lits].sort((a, b) => a - b));
  solver.decide(fromDimacs(root));
  expect(solver.propagate()).toBe(NO_CLAUSE);
  solver.decide(fromDimacs(decided));
  solver.learnFrom(solver.propagate());
  expect(learnt).toEqual([[-sibling, -decided, -last].map(fromDimacs)]);
});

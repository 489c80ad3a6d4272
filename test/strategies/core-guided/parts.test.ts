import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { PartTable } from '../../../src/strategies/core-guided/part-table.js';
import {
  type Clause,
  fuzz,
  instances,
  normalFormOf,
  optimumOf,
  varCountOf,
} from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';

/** The instances side by side, with their variables interleaved. */
function union(parts: Clause[][]) {
  const place = (variable: number, part: number) => (variable - 1) * parts.length + part + 1;
  const clauses = parts.flatMap((given, part) =>
    given.map(([weight, ...lits]): Clause => [
      weight,
      ...lits.map((lit) => Math.sign(lit) * place(Math.abs(lit), part)),
    ]),
  );
  const optima = parts.map(optimumOf);
  if (optima.includes(undefined)) return { clauses, optimum: null, witness: undefined };
  const witness = new Uint8Array(varCountOf(clauses));
  optima.forEach((best, part) =>
    best!.model.forEach((value, v) => (witness[place(v + 1, part) - 1] = value)),
  );
  return { clauses, optimum: optima.reduce((sum, best) => sum + best!.cost, 0n), witness };
}

test('parts that share no variable are solved apart, and their optima add up', async () => {
  const seen = { solved: 0, refuted: 0 };
  const parts = fc.array(instances({ maxVars: 6 }), { minLength: 3, maxLength: 4 });
  const setups = fc.record({
    options: fc.record({ partSize: fc.integer({ min: 1, max: 7 }) }),
    copies: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.asyncProperty(parts, setups, async (given, setup) => {
    const { clauses, optimum, witness } = union(given);
    const { proved, cost, counters } = await runEngine(coreGuided, clauses, { ...setup, witness });
    expect({ proved, cost }).toEqual({ proved: true, cost: optimum });
    if (counters.parts > 0) seen[optimum === null ? 'refuted' : 'solved']++;
  });
  await fc.assert(property, fuzz(40));
  expect(Math.min(seen.solved, seen.refuted)).toBeGreaterThan(2);
});

test('each finished part mends the best model of the whole', async () => {
  const { clauses } = union([[[1, 1]], [[2, 1]], [[4, 1]]]);
  const costs = new Set<bigint | null>();
  for (let maxSlices = 1; maxSlices < 6; maxSlices++) {
    const setup = { options: { partSize: 1 }, start: new Uint8Array(3), maxSlices };
    costs.add((await runEngine(coreGuided, clauses, setup)).cost);
  }
  expect([...costs]).toEqual([6n, 4n, 0n]);
});

test('a team solves each part once, and also the part of a member that has died', async () => {
  const { clauses, optimum } = union(
    [1, 2, 3, 4, 5, 6].map((weight) => [
      [weight, 1],
      [7, -1],
    ]),
  );
  const setup = { options: { partSize: 1 }, copies: 3 };
  const { cost, counters } = await runEngine(coreGuided, clauses, setup);
  expect([cost, counters.parts]).toEqual([optimum, 6]);

  const { problem } = normalFormOf(clauses);
  const { board, outsider, contexts } = contextsFor(coreGuided, problem, setup);
  expect(new PartTable(board.teams[0]).take(2)).toBe(true);
  Array.from((await coreGuided.load()).search(contexts[1] as never));
  outsider.poll();
  expect(outsider.exactLower).toBe(outsider.exactUpper);
  expect(contexts[1].counters.parts).toBe(6);
});

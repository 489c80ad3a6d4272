import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadHardClauses, loadSoftClauses } from '../../../src/kernels/cdcl/load.js';
import { SatSolver } from '../../../src/kernels/cdcl/sat-solver.js';
import { CoreSearch } from '../../../src/kernels/cores/search.js';
import { Random } from '../../../src/shared/base/random.js';
import { CORE_LBD } from '../../../src/shared/board/clause-exchange.js';
import { isTrue } from '../../../src/shared/problem/literals.js';
import { costOf } from '../../../src/shared/problem/problem.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import {
  type Clause,
  drain,
  fuzz,
  instances,
  normalFormOf,
  optimumOf,
  randomClauses,
} from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';

/**
 * A search that never gets to publish a model, so the witness binds to the end. Its upper bound lies
 * `slack` above the optimum until the lower bound gets there.
 */
function witnessedSearch(clauses: Clause[], witness: Uint8Array, slack: bigint, setup = {}) {
  const { problem } = normalFormOf(clauses);
  const [context, other] = contextsFor(coreGuided, problem, {
    ...setup,
    witness,
    copies: 2,
  }).contexts;
  const optimum = costOf(problem, witness)!;
  const bounds = {
    witness: context.bounds.witness,
    exactUpper: optimum + slack,
    offerModel() {},
    raiseLower(bound: bigint) {
      expect(bound).toBeLessThanOrEqual(optimum);
      if (bound === optimum) bounds.exactUpper = optimum;
    },
  };
  const solver = new SatSolver(problem.sharedVarCount, context);
  drain(loadHardClauses(solver, problem));
  const softs = drain(loadSoftClauses(solver, problem, false));
  const search = new CoreSearch(solver, softs, { ...context, bounds });
  return { search, solver, context, other, problem, bounds, optimum };
}

const satisfiable = instances({ maxVars: 10 }).filter(
  (clauses) => optimumOf(clauses) !== undefined,
);
const slacks = fc.constantFrom(1n, 2n, 5n, 2n ** 60n);

test('under any options, each step admits the witness and the bound reaches the optimum', () => {
  const totals = {
    cores: 0,
    hardenedLiterals: 0,
    atMostOnes: 0,
    readOnceCores: 0,
    sharedCounts: 0,
  };
  const property = fc.property(
    satisfiable,
    slacks,
    settingsOf(coreGuided.options),
    (clauses, slack, options) => {
      const run = witnessedSearch(clauses, optimumOf(clauses)!.model, slack, { options });
      expect(drain(run.search.run())).toBe(true);
      expect(run.bounds.exactUpper).toBe(run.optimum);
      for (const name in totals) totals[name] += run.context.counters[name];
    },
  );
  fc.assert(property, fuzz(200));
  for (const name in totals) expect(totals[name], name).toBeGreaterThan(0);
});

test('late in a search, a better core is chosen, and the optimum is the same', async () => {
  const random = new Random(1);
  const clauses = randomClauses(random, 40, 120, 3, () => 'h');
  for (let v = 1; v <= 40; v++) clauses.push([1 + random.below(5), v]);
  const { model } = await runEngine(coreGuided, clauses, { options: { coreChoices: 0 } });
  const run = witnessedSearch(clauses, model, 99n, { options: { harvestCores: false } });
  run.solver.conflicts = 20_000;
  drain(run.search.run());
  expect(run.bounds.exactUpper).toBe(run.optimum);
  expect(run.context.counters.chosenCores).toBeGreaterThan(0);
});

test('a core that the witness satisfies is caught at once', () => {
  const clauses: Clause[] = [
    ['h', -1, -2, -3],
    [1, 1],
    [1, 2],
    [1, 3],
  ];
  const { search, solver } = witnessedSearch(clauses, Uint8Array.of(1, 1, 0), 9n, {
    options: { atMostOnes: false, shareLbd: 0 },
  });
  solver.addClause([1, 3]);
  expect(() => drain(search.run())).toThrow(/the witness breaks a literal of each core/);
});

test('wherever a search is cut off, its reformulation has the same optimum and understates no model', () => {
  let cutAfterCores = 0;
  const property = fc.property(
    satisfiable,
    slacks,
    fc.integer({ min: 1, max: 12 }),
    (clauses, slack, calls) => {
      const { search, solver, context, problem, optimum } = witnessedSearch(
        clauses,
        optimumOf(clauses)!.model,
        slack,
      );
      const endsSlice = solver.endsSlice.bind(solver);
      solver.endsSlice = () => endsSlice() || true;
      const steps = search.run();
      while (context.counters.cores < calls) if (steps.next().done) return;
      cutAfterCores++;
      const reformulated = search.reformulation();
      solver.sharing.exporting = false;
      const bounds = {
        exactUpper: 2n ** 64n,
        raiseLower: (bound: bigint) => expect(bound).toBeLessThanOrEqual(optimum),
        offerModel(model: Uint8Array) {
          let claimed = reformulated.offset;
          for (const [lit, weight] of reformulated.weights)
            if (!isTrue(model, lit)) claimed += weight;
          expect(costOf(problem, model)).toBeLessThanOrEqual(claimed);
          if (claimed < bounds.exactUpper) bounds.exactUpper = claimed;
        },
      };
      drain(
        new CoreSearch(
          solver,
          { ...reformulated, clauseOf: () => [] },
          { ...context, bounds },
        ).run(),
      );
      expect(bounds.exactUpper).toBe(optimum);
    },
  );
  fc.assert(property, fuzz(150));
  expect(cutAfterCores).toBeGreaterThan(10);
});

test('a long core over selectors reaches the other threads as one clause', () => {
  const variables = Array.from({ length: 40 }, (_, i) => 2 * i + 1);
  const clauses: Clause[] = [
    ['h', ...variables.map((v) => -v)],
    ...variables.flatMap((v): Clause[] => [
      [1, v, v + 1],
      ['h', v, -v - 1],
    ]),
  ];
  const witness = new Uint8Array(80).fill(1).fill(0, 0, 2);
  const { search, other, problem } = witnessedSearch(clauses, witness, 9n);
  drain(search.run());
  const { exchange } = other;
  let size = exchange!.receive();
  while (size > 0 && exchange!.receivedLbd !== CORE_LBD) size = exchange!.receive();
  expect(exchange!.received.slice(0, size).sort()).toEqual(
    problem.objectiveLits.map((lit) => lit ^ 1),
  );
});

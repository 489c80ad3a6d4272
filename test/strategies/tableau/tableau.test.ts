/** The numbered examples are those of "A Tableau Calculus for Non-clausal Maximum Satisfiability". */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { objectiveOf } from '../../../src/model/objective.js';
import { Random } from '../../../src/shared/base/random.js';
import { tableau } from '../../../src/strategies/tableau/engine.js';
import { printTableau } from '../../../src/strategies/tableau/print.js';
import { models, optimumOf, parse, toText } from '../../model/support.js';
import { fuzz, randomClauses } from '../../support/instances.js';
import { expectToFire } from '../../support/tree-engines.js';

async function complete(text: string, { bounding = false, lemmas = false } = {}) {
  const instance = await parse(text);
  const objective = objectiveOf(instance);
  const nameOf = (variable: number) => [...instance.names!.keys()][variable];
  const printer = printTableau(objective, { bounding, lemmas, nameOf, formatWeight: String });
  const lines: string[] = [];
  let step = printer.next();
  for (; !step.done; step = printer.next()) lines.push(step.value);
  const costs = lines.flatMap((line) => /saturated, cost (\d+)/.exec(line)?.[1] ?? []).map(Number);
  return { lines, costs, optimum: step.value === undefined ? null : objective.offset + step.value };
}

test('prints the tableau of example 1', async () => {
  expect((await complete('1: x1\n1: x2\n1: !x1 & !x2')).lines).toEqual([
    ...['1: x1', '1: x2', '1: !x1 & !x2', 'α 1: !x1 & !x2'],
    ...['- 1: □', '  saturated, cost 1'],
    ...['- 1: !x1', '  1: □', '  1: !x2', '  1: □', '  saturated, cost 2'],
  ]);
});

test.each([
  [[1, 1, 1, 1], 1n],
  [['hard', 1, 1, 1], 3n],
  [[1, 'hard', 'hard', 'hard'], 1n],
  [['hard', 'hard', 1, 1], null],
])('example 2 with the weights %j', async (weights, optimum) => {
  const text = ['x1 & x2 & x3', '!x1', '!x2', '!x3'].map((f, i) => `${weights[i]}: ${f}`);
  expect((await complete(text.join('\n'))).optimum).toBe(optimum);
});

test('the branches of examples 3 and 4 cost what the paper says', async () => {
  // The text of example 3 has !x1 twice; its costs are those for !x1 and !x2.
  const third = await complete('3: !x1 -> x2\n2: x1 & x3\n5: !x1\n5: !x2\n2: !x3');
  // That of example 4 has !x1 -> x2; its costs are those for x1 -> x2.
  const fourth = await complete('hard: x1 & x3\n3: x1 -> x2\n5: !x1\n1: !x2\n2: !x3');
  expect(third.costs).toEqual([5, 7, 5, 7]);
  expect(fourth.costs).toEqual([10, 8]);
});

test('every kind of tableau has the cost that brute force finds', () =>
  fc.assert(
    fc.asyncProperty(
      models(undefined, 1),
      fc.boolean(),
      fc.boolean(),
      async (drawn, bounding, lemmas) => {
        const lines = lemmas ? drawn : drawn.slice(0, 3);
        expect((await complete(toText(lines), { bounding, lemmas })).optimum).toBe(
          optimumOf(lines),
        );
      },
    ),
    fuzz(100),
  ));

test.each([
  ['bounded', { bounding: false }, { plainBranches: 5000 }],
  ['lemmaNodes', { plainBranches: 5000 }, { plainBranches: 0 }],
])('%s fires, and the optimum is the same', (counter, off, base) =>
  expectToFire(tableau, randomClauses(new Random(2), 3, 10, 2), counter, off, base),
);

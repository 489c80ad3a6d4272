/** The released library, in a process of its own. */
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { Random } from '../../src/shared/base/random.js';
import { bruteForce, randomClauses, toWcnf } from '../support/instances.js';
import { outcomeOf, ROOT, scratchFiles, startNode } from './support.js';

const file = scratchFiles();
const clauses = randomClauses(new Random(1), 12, 60, 2);
const SMALL = file('small.wcnf', toWcnf(clauses));

/** It prints the cost, how many threads were started, and the warnings. Then it should just end. */
const programWith = (name: string, options: object) =>
  file(
    name,
    `import { readFormula, solve } from ${JSON.stringify(join(ROOT, 'dist/index.js'))};
    let threads = 0;
    process.on('worker', () => threads++);
    const formula = await readFormula(${JSON.stringify(SMALL)});
    const { cost, warnings } = await solve(formula, ${JSON.stringify(options)});
    console.log(JSON.stringify({ cost: Number(cost), threads, warnings }));`,
  );

async function outputOf(program: string) {
  const { code, stdout, stderr } = await outcomeOf(startNode(program));
  expect([code, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

const cost = Number(bruteForce(clauses));
const opening = (openingSlices: number) => ({
  threads: 1,
  options: { portfolio: { openingSlices } },
});

test.each([
  ['starts no worker', 200, 0],
  ['is not held open by the worker that it has used', 0, 1],
])('a program that solves a small formula %s', async (_, slices, threads) => {
  const program = programWith(`opening-${slices}.mjs`, opening(slices));
  expect(await outputOf(program)).toEqual({ cost, threads, warnings: [] });
});

test('a bundle solves in the calling thread, and says how to get threads back', async () => {
  const bundle = file('bundle.mjs');
  await build({
    input: programWith('bundled.mjs', opening(0)),
    platform: 'node',
    logLevel: 'silent',
    output: { file: bundle, codeSplitting: false },
  });
  const warnings = [expect.stringContaining('mark maxfolio as external')];
  expect(await outputOf(bundle)).toEqual({ cost, threads: 0, warnings });
});

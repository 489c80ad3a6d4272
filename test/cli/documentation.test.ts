/** Runs the examples, and the snippets in the docs. An `output` block holds lines that must appear. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { maxfolio, outcomeOf, ROOT, startNode } from './support.js';

const PAGES = ['api.md', 'formats.md', 'modelling.md', 'usage.md', 'engines/tableau.md'];
const solve = (text: string) => maxfolio(['-', '--threads', '1'], text);
const RUNNERS = {
  js: (code: string) => outcomeOf(startNode('--input-type=module', '--eval', code)),
  model: solve,
  opb: solve,
  tableau: (text: string) => maxfolio(['tableau', '-'], text),
};

const snippets = PAGES.flatMap((page) => {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)];
  return blocks.flatMap(([, language, code], i) => {
    const output = blocks[i + 1]?.[1] === 'output' ? blocks[i + 1][2] : '';
    return language in RUNNERS ? [{ page, language, code, output }] : [];
  });
});

test.each(snippets)('$language in $page', async ({ language, code, output }) => {
  const { stdout, stderr, code: exitCode } = await RUNNERS[language](code);
  expect(stderr).toBe('');
  expect([0, 20, 30]).toContain(exitCode);
  const wanted = output.split('\n');
  expect(
    stdout
      .split('\n')
      .filter((line) => wanted.includes(line))
      .slice(-wanted.length),
  ).toEqual(wanted);
});

test.each([
  [
    'rota',
    /^optimal, extra pay 300, given up: junior is off on fri\n.*two on tue; a lead on tue\n.*: 1,300$/m,
  ],
  [
    'upgrades',
    /^install: app@2, web@3, tls@2, in 47 MB\n.*keep backup.*\nnot both of app@2 and backup@1: /,
  ],
  ['seating', /^first plan, cost 3: .*\nwhat if.*cost 7: .*\nfinal plan, cost 7: .*aunt \+ cousin/],
])('the example %s', async (name, output) => {
  expect((await outcomeOf(startNode(`examples/${name}.mjs`))).stdout).toMatch(output);
});

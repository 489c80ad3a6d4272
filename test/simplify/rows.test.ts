import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/model/compile.js';
import { Random } from '../../src/shared/base/random.js';
import { zeroCounters } from '../../src/shared/engine/engine.js';
import { withDefaults } from '../../src/shared/engine/options.js';
import { isTrue } from '../../src/shared/problem/literals.js';
import type { Problem } from '../../src/shared/problem/problem.js';
import { Completer } from '../../src/kernels/cdcl/completion.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../../src/simplify/options.js';
import { simplify } from '../../src/simplify/simplify.js';
import { parse } from '../model/support.js';
import { drain, fuzz } from '../support/instances.js';
import { settingsOf } from '../support/options.js';

/** Rows, with units, equivalences and clauses for the simplifier to work on. */
function randomOpb(random: Random, gap: number): string {
  const literal = () => `${random.chance(0.5) ? '~' : ''}x${1 + gap * random.below(9)}`;
  const some = (most: number, line: () => string) =>
    Array.from({ length: random.below(most + 1) }, line).join('');
  const sum = (length: number) =>
    Array.from({ length }, () => `+${1 + random.below(6)} ${literal()}`).join(' ');
  return [
    `${sum(7)} >= ${6 + random.below(8)};\n`,
    some(2, () => `${sum(5)} >= ${3 + random.below(6)};\n`),
    some(1, () => `+1 ${literal()} >= 1;\n`),
    some(2, () => `+1 ${literal()} +1 ${literal()} = 1;\n`),
    some(3, () => `${sum(3)} >= 1;\n`),
  ].reduce((text, lines) => text + lines, `min: ${sum(4)};\n`);
}

/** What an engine sees that takes the rows, and skips the clauses that encode them. */
function holdsAsRows({ rows, hardCount, starts, lits }: Problem, values: Uint8Array): boolean {
  for (let row = 0; row < rows!.rowCount; row++) {
    let sum = 0;
    for (let at = rows!.starts[row]; at < rows!.starts[row + 1]; at++) {
      if (isTrue(values, rows!.lits[at])) sum += rows!.coefficients[at];
    }
    if (sum < rows!.bounds[row]) return false;
  }
  return Array.from({ length: hardCount }, (_, c) => lits.subarray(starts[c], starts[c + 1])).every(
    (clause) => clause.some((lit) => lit >> 1 >= values.length || isTrue(values, lit)),
  );
}

test('after simplification, the rows allow just what the clauses that encode them do', async () => {
  const counters = zeroCounters(SIMPLIFY_COUNTERS);
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), settingsOf(SIMPLIFY_OPTIONS), async (seed, settings) => {
      const instance = await parse(randomOpb(new Random(seed), seed % 3 ? 1 : 400));
      const formula = drain(compile(instance, 'tseitin'));
      const chosen = { ...settings, enabled: true, renumbering: true };
      const options = withDefaults(SIMPLIFY_OPTIONS, chosen);
      const problem = drain(simplify(formula, { options, counters }))?.problem;
      if (!problem?.rows) return;
      const completer = drain(Completer.of(problem));
      const count = problem.rows.firstEncodingVar;
      const differing = Array.from({ length: 2 ** count }, (_, bits) =>
        new Uint8Array(count).map((_, v) => (bits >> v) & 1),
      ).filter((values) => holdsAsRows(problem, values) !== !!completer.complete(values));
      expect(differing).toEqual([]);
      compared++;
    }),
    fuzz(200),
  );
  expect(compared).toBeGreaterThan(40);
  const { units, equivalences, pure, eliminated } = counters;
  expect(Math.min(units, equivalences, pure, eliminated)).toBeGreaterThan(5);
});

test('the stated formulas reach the problem only on request, and then nothing is simplified', async () => {
  const formula = drain(compile(await parse('hard: a\n1: a ^ b\n2: b\n'), 'tseitin'));
  const problemWith = (keepsStated: boolean) => {
    const counters = zeroCounters(SIMPLIFY_COUNTERS);
    const options = withDefaults(SIMPLIFY_OPTIONS);
    return drain(simplify(formula, { options, counters, keepsStated }))!.problem;
  };
  expect(problemWith(true)).toMatchObject({ stated: formula.stated, varCount: formula.varCount });
  expect(problemWith(false).stated).toBeUndefined();
  expect(problemWith(false).varCount).toBeLessThan(formula.varCount);
});

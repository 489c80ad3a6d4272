import { expect, test } from 'vitest';
import { scratchFiles } from '../cli/support.js';
import { fuzz } from '../support/instances.js';
import { drawCase } from './cases.js';
import { shrink, tryCase } from './trial.js';

const folder = scratchFiles()('soak');

test('a short soak finds nothing', async () => {
  const { seed, numRuns } = fuzz(50);
  let proved = 0;
  for (let id = 1000 * seed; id < 1000 * seed + numRuns; id++) {
    const finding = await tryCase(drawCase(id, 3), folder);
    expect(finding, `seed ${id}`).toBeTypeOf('string');
    if (finding === 'proved') proved++;
  }
  expect(proved).toBeGreaterThan(numRuns / 4);
});

test('a failure shrinks to what it needs', async () => {
  const drawn = drawCase(3);
  const culprit = drawn.rows.at(-2)!;
  const { rows, options } = await shrink(drawn, async ({ rows }) => rows.includes(culprit));
  expect([rows, options.threads, options.options]).toEqual([[culprit], 1, {}]);
});

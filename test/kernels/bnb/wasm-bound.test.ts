/** The host reaches options and counters by position, so the records must follow the tables. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ESTIMATE_COUNTERS, ESTIMATE_OPTIONS } from '../../../src/strategies/ahmaxsat/options.js';
import { LOOKAHEAD_COUNTERS, LOOKAHEAD_OPTIONS } from '../../../src/strategies/maxsatz/options.js';

test.each([
  ['maxsatz', LOOKAHEAD_OPTIONS, LOOKAHEAD_COUNTERS],
  ['ahmaxsat', ESTIMATE_OPTIONS, ESTIMATE_COUNTERS],
])('the records of %s have a field for each row of its tables', (engine, options, counters) => {
  const file = new URL(`../../../src/strategies/${engine}/assembly/settings.ts`, import.meta.url);
  expect(readFileSync(file, 'utf8').match(/\w+: [if]\d\d/g)).toEqual([
    ...Object.entries(options).map(
      ([name, row]) => `${name}: ${row.type === 'real' ? 'f64' : 'i32'}`,
    ),
    ...Object.keys(counters).map((name) => `${name}: f64`),
  ]);
});

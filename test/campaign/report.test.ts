import { describe, expect, test } from 'vitest';
import { analyse } from '../../src/campaign/report/analysis.js';
import { cactusPlot } from '../../src/campaign/report/charts.js';
import { formatCsv } from '../../src/campaign/report/csv.js';
import { formatPage } from '../../src/campaign/report/page.js';
import { familiesTable, formatTable, standingsTable } from '../../src/campaign/report/tables.js';
import { LIMITS, result } from './support.js';

const RESULTS = [
  result('a', '/set/x/1', { wallSeconds: 3 }),
  result('b', '/set/x/1', { wallSeconds: 6 }),
  result('a', '/set/x/2', { status: 'feasible', cost: '7' }),
  result('b', '/set/x/2', { wallSeconds: 9 }),
  result('a', '/set/y/3', { status: 'unknown', cost: null }),
  result('b', '/set/y/3', { status: 'unsatisfiable', cost: null, wallSeconds: 12 }),
];

test('standings and families', () => {
  const analysis = analyse(RESULTS);
  expect(standingsTable(analysis).rows).toEqual([
    ['b', '3', '9.00', '1.000', '2', '33.00', '0'],
    ['a', '1', '41.00', '0.500', '0', '1.00', '0'],
    ['virtual best', '3', '8.00', '1.000', '', '', ''],
  ]);
  expect(familiesTable(analysis).rows).toEqual([
    ['x', '2', '2 (7.50)', '1 (31.50)', '2 (6.00)'],
    ['y', '1', '1 (12.00)', '0 (60.00)', '1 (12.00)'],
  ]);
});

test.each([
  [{ cost: String(2n ** 60n + 1n) }, 'claims the optimum'],
  [{ status: 'unsatisfiable', cost: null }, 'claims that there is no model'],
  [{ status: 'unknown', cost: null, lowerBound: String(2n ** 60n + 1n) }, 'claims the lower bound'],
] as const)("another's model refutes %j, which then solves nothing", (claim, note) => {
  const honest = result('honest', '/1', { status: 'feasible', cost: String(2n ** 60n) });
  const analysis = analyse([result('liar', '/1', claim), honest]);
  expect(analysis.problems).toMatchObject([
    { contestant: 'liar', status: 'refuted', note: expect.stringContaining(note) },
  ]);
  expect(standingsTable(analysis).rows.map(([, solved]) => solved)).toEqual(['0', '0', '0']);
});

test('negative costs are scored by their distance from the best, and stay numbers', () => {
  const runs = [
    result('a', '/1', { cost: '-9' }),
    result('b', '/1', { status: 'feasible', cost: '1' }),
  ];
  const analysis = analyse(runs);
  expect(analysis.runs.map(({ anytimeScore }) => anytimeScore)).toEqual([1, 0.5]);
  expect(formatCsv(analysis.runs)).toContain(',optimal,-9,');
});

describe('uneven results', () => {
  test('unfinished heats, repeats and other builds are pointed out', () => {
    const { heats, cautions } = analyse([
      ...RESULTS,
      RESULTS[0],
      result('a', '/4', { maxfolio: '2' }),
    ]);
    expect(heats).toHaveLength(3);
    expect(cautions.join('\n')).toMatch(/1 of 4 pairs.*\n.*repeat.*\n.*different builds/);
  });

  test('a lost run and an unreadable file give way to the runs made later', () => {
    const instance = { path: '/set/x/1', sha256: null };
    const early = [
      result('a', '/set/x/1', { status: 'lost', cost: null }),
      result('b', '/set/x/1', { status: 'unreadable', cost: null, instance }),
    ];
    expect(analyse([...early, ...RESULTS])).toEqual(analyse(RESULTS));
  });

  test('mixed limits and an empty file are refused', () => {
    const stranger = result('c', '/1', { limits: { ...LIMITS, threads: 2 } });
    expect(() => analyse([...RESULTS, stranger])).toThrow('threads was 1 and is now 2');
    expect(() => analyse([])).toThrow('no runs');
  });

  test.each([
    ['nothing solved', { status: 'unreadable' }],
    ['no bound but 0', { status: 'unsatisfiable', bounds: [[1, '0', null]] }],
  ])('a campaign with %s still has its page', async (_, fields) => {
    const analysis = analyse([result('a', '/1', { ...fields, cost: null })]);
    expect(await formatPage(analysis, await cactusPlot(analysis))).not.toMatch(/NaN|undefined/);
  });
});

describe('names stay text', () => {
  const NAME = `="<script>'\\\x1b,`;
  const fields = { bounds: [[1, '0', '3']], counters: { [NAME]: 2 }, solver: { command: NAME } };
  const analysis = analyse([NAME, 'plain'].map((name) => result(name, `/${NAME}`, fields)));

  test('in the page', async () => {
    const page = await formatPage(analysis, await cactusPlot(analysis));
    expect(page.match(/<svg/g)).toHaveLength(3);
    expect(page).toContain('<td>=&#34;&#60;script&#62;&#39;\\\uFFFD,</td>');
    expect(page).toContain(`>="&lt;script&gt;'\\\uFFFD,</text>`);
    expect(page).not.toMatch(/<script|href=|src=/);
  });

  test('in the CSV', () => {
    const cell = `"'=""<script>'\\\x1b,"`;
    const [header, row] = formatCsv(analysis.runs).split('\r\n');
    expect(header).toContain(`,note,objective,${cell}`);
    expect(row.slice(0, cell.length + 1)).toBe(`${cell},`);
  });

  test('in the terminal', () => {
    expect(formatTable(standingsTable(analysis))).toContain(NAME.replace('\x1b', '\uFFFD'));
  });
});

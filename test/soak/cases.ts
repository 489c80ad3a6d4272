/** Random solves: an instance in one of the formats, with engines, options, threads and limits. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import type { SolveOptions } from '../../src/portfolio/api.js';
import { OPTION_TABLES } from '../../src/portfolio/settings.js';
import { Random } from '../../src/shared/base/random.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { HURRIED } from '../kernels/cdcl/support.js';
import { type Clause, instances } from '../support/instances.js';
import { settingsOf } from '../support/options.js';

/** The coefficients of the true literals add up to `bound` or more. A clause has only ones. */
export interface Row {
  weight: bigint | 'h';
  terms: [coefficient: bigint, lit: number][];
  bound: bigint;
}

export interface Case {
  rows: Row[];
  format: keyof typeof WRITERS;
  isPacked: boolean;
  ownsThread: boolean;
  options: SolveOptions;
}

export const MAX_BRUTE_FORCE_VARIABLES = 14;

/** As hurried as the ranges of the options allow. */
const SOON = { ...HURRIED, reduceInterval: 10, modeInterval: 10 };

const litsOf = ({ terms }: Row) => terms.map(([, lit]) => lit);
const isHard = ({ weight }: Row) => weight === 'h';
export const varCountOf = (rows: Row[]) => Math.max(0, ...rows.flatMap(litsOf).map(Math.abs));
const softTotal = (rows: Row[]) =>
  rows.reduce((sum, { weight }) => (weight === 'h' ? sum : sum + weight), 0n);
const named = (lit: number, not: string) => `${lit < 0 ? not : ''}x${Math.abs(lit)}`;
const inequality = ({ terms, bound }: Row) =>
  `${terms.map(([coefficient, lit]) => `+${coefficient} ${named(lit, '~')}`).join(' ')} >= ${bound} ;`;

const WRITERS = {
  wcnf: (rows: Row[]) => rows.map((row) => `${row.weight} ${litsOf(row).join(' ')} 0`),
  'old.wcnf'(rows: Row[]) {
    const top = softTotal(rows) + 1n;
    const line = (row: Row) => `${isHard(row) ? top : row.weight} ${litsOf(row).join(' ')} 0`;
    return [`p wcnf ${varCountOf(rows)} ${rows.length} ${top}`, ...rows.map(line)];
  },
  txt: (rows: Row[]) =>
    rows.map((row) => {
      const clause = litsOf(row).map((lit) => named(lit, '!'));
      return `${isHard(row) ? 'hard' : row.weight}: ${clause.join(' | ')}`;
    }),
  wbo: (rows: Row[]) => [
    'soft: ;',
    ...rows.map((row) => `${isHard(row) ? '' : `[${row.weight}] `}${inequality(row)}`),
  ],
  /** Its soft rows are units. */
  opb(rows: Row[]) {
    const soft = rows.filter((row) => !isHard(row));
    const terms = soft.map((row) => `+${row.weight} ${named(-litsOf(row)[0], '~')}`);
    return [`min: ${terms.join(' ')} ;`, ...rows.filter(isHard).map(inequality)];
  },
};

export function fileOf({ rows, format, isPacked }: Case) {
  const text = `${WRITERS[format](rows).join('\n')}\n`;
  return isPacked
    ? { name: `case.${format}.gz`, content: gzipSync(text) }
    : { name: `case.${format}`, content: text };
}

const rowOf = ([weight, ...lits]: Clause): Row => ({
  weight: weight === 'h' ? weight : BigInt(weight),
  terms: lits.map((lit) => [1n, lit]),
  bound: 1n,
});

/** Numbers that differ by a few units, around a size that may be anywhere from 1 to 2^bits. */
function nearTies(random: Random, bits: number) {
  const base = 2n ** BigInt(random.below(bits + 1));
  return () => base * BigInt(1 + random.below(2)) + BigInt(random.below(4));
}

/** Each bound lies within a unit of a sum that its row can reach. */
function linearRows(random: Random, hasSoftRows: boolean): Row[] {
  const varCount = 2 + random.below(11);
  const variables = Array.from({ length: varCount }, (_, index) => index + 1);
  const signed = (variable: number) => (random.chance(0.5) ? variable : -variable);
  const weight = nearTies(random, random.chance(0.1) ? 70 : 40);
  const rows = Array.from({ length: 1 + random.below(6) }, (): Row => {
    const coefficient = nearTies(random, random.chance(0.5) ? 3 : 30);
    random.shuffle(variables);
    const chosen = variables.slice(0, 1 + random.below(varCount));
    const terms = chosen.map((variable): [bigint, number] => [coefficient(), signed(variable)]);
    const reached = terms.reduce((sum, [size]) => (random.chance(0.45) ? sum + size : sum), 0n);
    const bound = reached + BigInt(random.below(3) - 1);
    return { weight: hasSoftRows && random.chance(0.5) ? weight() : 'h', terms, bound };
  });
  return [...rows, ...variables.map((variable) => rowOf([weight(), signed(variable)]))];
}

function clauseRows(random: Random): Row[] {
  // Some are too large for brute force, and large enough for restarts, sharing and inprocessing.
  const maxVars = random.chance(0.3) ? 44 : MAX_BRUTE_FORCE_VARIABLES;
  const rows = sample(instances({ maxVars }), random).map(rowOf);
  if (random.chance(0.8) && softTotal(rows) < 2n ** 62n) return rows;
  const weight = nearTies(random, 50);
  return rows.map((row) => (isHard(row) ? row : { ...row, weight: weight() }));
}

const sample = <Value>(arbitrary: fc.Arbitrary<Value>, random: Random) =>
  fc.sample(arbitrary, { seed: random.below(2 ** 30), numRuns: 1, unbiased: true })[0];

export function drawCase(seed: number, mostThreads = 16): Case {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const format = pick(['wcnf', 'wcnf', 'wcnf', 'old.wcnf', 'txt', 'opb', 'wbo'] as const);
  const isLinear = format === 'opb' || format === 'wbo';
  const tables = Object.entries(OPTION_TABLES).filter(() => random.chance(0.6));
  const settings = Object.fromEntries(
    tables.map(([owner, table]) => [owner, sample(settingsOf(table), random)]),
  );
  // A uniform draw puts the kernel's upkeep thousands of conflicts away, past the end of any case.
  for (const [owner, table] of tables) {
    if ('inprocessInterval' in table && random.chance(0.5)) Object.assign(settings[owner], SOON);
  }
  const engines = Array.from({ length: 1 + random.below(4) }, () => pick(ENGINES).name);
  const isLimited = random.chance(0.15);
  return {
    rows: isLinear ? linearRows(random, format === 'wbo') : clauseRows(random),
    format,
    isPacked: random.chance(0.1),
    ownsThread: random.chance(0.5),
    options: {
      threads: 1 + random.below(random.chance(0.5) ? 3 : mostThreads),
      seed: random.below(2 ** 30),
      exact: random.chance(0.2),
      engines: random.chance(0.7) ? [...new Set(engines)] : undefined,
      // Odd options or an incomplete engine may never finish.
      timeLimit: isLimited ? random.fraction() / 30 : 0.5,
      memoryLimit: isLimited && random.chance(0.3) ? 300 + random.below(1500) : undefined,
      options: {
        ...settings,
        // Otherwise the calling thread would settle nearly every case.
        portfolio: {
          ...settings.portfolio,
          openingSlices: pick([0, 0, 1, 12]),
          compilerSeconds: 0,
          scoutedLiterals: pick([0, 2 ** 30, 2 ** 30]),
        },
      },
    },
  };
}

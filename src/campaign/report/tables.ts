/** The tables of a report, for the terminal and the page alike. */
import {
  type Analysis,
  groupBy,
  type Heat,
  type Run,
  type Score,
  scoreOf,
  VIRTUAL_BEST,
} from './analysis.js';

export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns hold words. The rest hold numbers, and are set flush right. */
  readonly wordColumns: number;
}

/** Control characters would steer a terminal, and are not allowed in SVG. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

const showSeconds = (seconds: number): string => seconds.toFixed(seconds < 100 ? 2 : 0);
const everyone = (): boolean => true;
const only = (name: string) => (run: Run) => run.contestant === name;

export function standingsTable({ contestants, heats, problems, limits }: Analysis): Table {
  const best = scoreOf(heats, everyone);
  const cellsOf = ({ solved, par2, anytime }: Score): string[] => [
    String(solved),
    showSeconds(par2),
    anytime.toFixed(3),
  ];
  const rows = contestants.map((name) => {
    const others = scoreOf(heats, (run) => run.contestant !== name);
    return [
      name,
      ...cellsOf(scoreOf(heats, only(name))),
      String(best.solved - others.solved),
      showSeconds(others.par2 - best.par2),
      String(problems.filter(only(name)).length),
    ];
  });
  return {
    title: `Standings over ${heats.length} runs each, at a limit of ${limits.timeLimit} s`,
    header: ['contestant', 'solved', 'PAR-2', 'anytime', 'adds solved', 'saves PAR-2', 'problems'],
    rows: [...rows, [VIRTUAL_BEST, ...cellsOf(best), '', '', '']],
    wordColumns: 1,
  };
}

export function familiesTable({ contestants, heats }: Analysis): Table {
  function rowOf(family: readonly Heat[]): string[] {
    const scores = [...contestants.map(only), everyone].map((chosen) => scoreOf(family, chosen));
    const cells = scores.map(({ solved, par2 }) => `${solved} (${showSeconds(par2)})`);
    return [family[0][0].family, String(family.length), ...cells];
  }
  const rows = groupBy(heats, ([run]) => run.family).map(rowOf);
  return {
    title: 'Solved (PAR-2) by family',
    header: ['family', 'runs', ...contestants, VIRTUAL_BEST],
    rows: rows.sort(([a], [b]) => a.localeCompare(b, 'en')),
    wordColumns: 1,
  };
}

/** Disagreements come first. */
export function problemsTable({ problems }: Analysis, most = Infinity): Table {
  const isRefuted = (run: Run): number => Number(run.status === 'refuted');
  const shown = problems.toSorted((a, b) => isRefuted(b) - isRefuted(a)).slice(0, most);
  return {
    title: problems.length > most ? `Problems (${most} of ${problems.length})` : 'Problems',
    header: ['status', 'contestant', 'instance', 'seed', 'cause'],
    rows: shown.map((run) => [run.status, run.contestant, run.name, String(run.seed), run.note]),
    wordColumns: 5,
  };
}

export function setUpTable({ contestants, runs, limits }: Analysis): Table {
  const distinct = (of: (run: Run) => string | null): string =>
    [...new Set(runs.map(of))].filter(Boolean).join('; ');
  const solverOf = (name: string): string => {
    const solver = runs.find(only(name))?.solver ?? {};
    return 'command' in solver ? solver.command : `maxfolio ${JSON.stringify(solver)}`;
  };
  const machineOf = ({ machine: m }: Run): string | null =>
    m && `${m.cpu}, ${m.cores} cores, ${m.megabytes} MB, ${m.system}, Node ${m.node}`;
  return {
    title: 'Set-up',
    header: ['setting', 'value'],
    rows: [
      ['time limit', `${limits.timeLimit} s`],
      ['memory limit', limits.memoryLimit === null ? 'none' : `${limits.memoryLimit} MB`],
      ['threads', String(limits.threads)],
      ['machine', distinct(machineOf)],
      ['maxfolio', distinct((run) => run.maxfolio)],
      ...contestants.map((name) => [`contestant ${name}`, solverOf(name)]),
    ],
    wordColumns: 2,
  };
}

export function formatTable({ title, header, rows, wordColumns }: Table): string {
  const lines = [header, ...rows].map((cells) => cells.map(printable));
  const widths = header.map((_, at) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[at].length), 0),
  );
  const pad = (cell: string, at: number): string =>
    at < wordColumns ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  return `${title}\n${lines.map((cells) => `  ${cells.map(pad).join('  ').trimEnd()}\n`).join('')}`;
}

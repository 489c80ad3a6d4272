import type { Run } from './analysis.js';

type Cell = string | number | null | undefined;

const COLUMNS: Readonly<Record<string, (run: Run) => Cell>> = {
  contestant: (run) => run.contestant,
  family: (run) => run.family,
  instance: (run) => run.name,
  sha256: (run) => run.instance.sha256,
  seed: (run) => run.seed,
  status: (run) => run.status,
  cost: (run) => run.cost,
  lowerBound: (run) => run.lowerBound,
  wallSeconds: (run) => run.wallSeconds,
  cpuSeconds: (run) => run.cpuSeconds,
  peakMegabytes: (run) => run.peakMegabytes,
  anytimeScore: (run) => run.anytimeScore,
  note: (run) => run.note,
  objective: (run) => run.objective ?? run.cost,
};

/** One row for each run, as in RFC 4180, with a column for each counter at the end. */
export function formatCsv(runs: readonly Run[]): string {
  const counters = [...new Set(runs.flatMap((run) => Object.keys(run.counters)))].sort();
  const rows = runs.map((run) => [
    ...Object.values(COLUMNS).map((cellOf) => cellOf(run)),
    ...counters.map((name) => run.counters[name]),
  ]);
  const header = [...Object.keys(COLUMNS), ...counters];
  return [header, ...rows].map((cells) => `${cells.map(formatCell).join(',')}\r\n`).join('');
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string' || /^-\d+(\.\d+)?$/.test(cell)) return String(cell ?? '');
  // A spreadsheet would run such text as a formula, even in quotes.
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The HTML report: one file with no scripts, which loads nothing. */
import { sum } from '../../shared/base/arrays.js';
import { type Analysis, groupBy, type Heat } from './analysis.js';
import { boundsPlot, scatterPlot } from './charts.js';
import {
  familiesTable,
  printable,
  problemsTable,
  setUpTable,
  standingsTable,
  type Table,
} from './tables.js';

const MOST_PAIRED_CONTESTANTS = 8;
const MOST_BOUNDS_PLOTS = 24;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2.5rem 0 0.5rem; font-size: 1.2rem }
section { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #ddd; text-align: left }
.number { text-align: right; white-space: nowrap }
.caution { background: #fff3cd; padding: 0.5rem 0.7rem }
svg { max-width: 100%; height: auto; margin: 0 1rem 1rem 0 }`;

const STANDINGS_LEGEND = `PAR-2 is the mean time in seconds, with an unsolved run at twice the limit.
Anytime is the mean of (best cost + 1) / (cost + 1). The virtual best takes the best run on each
instance and seed; "adds solved" and "saves PAR-2" are what it would lose without the contestant.`;

const escape = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const section = (title: string, legend: string, body: string): string =>
  `<section><h2>${escape(title)}</h2>${legend && `<p>${legend}</p>`}\n${body}</section>`;

function tableSection({ title, header, rows, wordColumns }: Table, legend = ''): string {
  const line = (tag: string, cells: readonly string[]): string => {
    const open = (at: number): string => (at < wordColumns ? tag : `${tag} class="number"`);
    return `<tr>${cells.map((cell, at) => `<${open(at)}>${escape(cell)}</${tag}>`).join('')}</tr>\n`;
  };
  const body = rows.map((cells) => line('td', cells)).join('');
  return rows.length ? section(title, legend, `<table>${line('th', header)}${body}</table>`) : '';
}

async function plotSection(
  title: string,
  legend: string,
  plots: Promise<string>[],
): Promise<string> {
  return plots.length ? section(title, legend, (await Promise.all(plots)).join('\n')) : '';
}

function pairsSection(analysis: Analysis): Promise<string> {
  const ranks = [...analysis.contestants.keys()].slice(0, MOST_PAIRED_CONTESTANTS);
  return plotSection(
    'Pairs',
    `Seconds to a proof, for the best ${ranks.length} contestants. Above the diagonal, the one named
    below the plot is faster. Unsolved runs lie on the far edges.`,
    ranks.flatMap((a) => ranks.slice(a + 1).map((b) => scatterPlot(analysis, a, b))),
  );
}

function boundsSection(analysis: Analysis): Promise<string> {
  const effortOf = (heat: Heat): number => sum(heat.map((run) => run.wallSeconds));
  const heats = groupBy(analysis.heats, ([run]) => run.name)
    .map(([first]) => first)
    .filter((heat) => heat.some((run) => run.bounds.length > 0))
    .sort((a, b) => effortOf(b) - effortOf(a))
    .slice(0, MOST_BOUNDS_PLOTS);
  return plotSection(
    'Bounds over time',
    `Upper bounds are solid and lower bounds dashed, up to twice the best cost, for one seed of the
    ${heats.length} instances that took longest.`,
    heats.map((heat) => boundsPlot(analysis, heat)),
  );
}

export async function formatPage(analysis: Analysis, cactus: string): Promise<string> {
  const parts = [
    ...analysis.cautions.map((caution) => `<p class="caution">${escape(caution)}</p>`),
    tableSection(standingsTable(analysis), STANDINGS_LEGEND),
    tableSection(problemsTable(analysis)),
    section('Cactus plot', 'Lower and further right is better.', cactus),
    tableSection(familiesTable(analysis)),
    await pairsSection(analysis),
    await boundsSection(analysis),
    tableSection(setUpTable(analysis)),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>maxfolio benchmark report</title>
<style>${STYLE}</style>
<h1>maxfolio benchmark report</h1>
${parts.join('\n')}
</html>
`;
}

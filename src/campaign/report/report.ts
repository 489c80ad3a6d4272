import { join } from 'node:path';
import { locating } from '../../formats/words.js';
import { resultsIn } from '../bench/results.js';
import { replaceFile } from '../files.js';
import type { Warn } from '../journal.js';
import { analyse } from './analysis.js';
import { cactusPlot } from './charts.js';
import { formatCsv } from './csv.js';
import { formatPage } from './page.js';
import { familiesTable, formatTable, problemsTable, standingsTable } from './tables.js';

const PROBLEMS_IN_TERMINAL = 20;

/** Writes the report's files next to the results in `folder`, and returns its text. */
export async function report(folder: string, warn: Warn): Promise<string> {
  const journal = resultsIn(folder, warn);
  const results = await journal.read();
  const analysis = locating(
    () => journal.path,
    () => analyse(results),
  );
  for (const caution of analysis.cautions) warn(caution);
  const cactus = await cactusPlot(analysis);
  const files = {
    'results.csv': formatCsv(analysis.runs),
    'cactus.svg': `${cactus}\n`,
    'report.html': await formatPage(analysis, cactus),
  };
  for (const [name, content] of Object.entries(files)) replaceFile(join(folder, name), content);
  const tables = [
    familiesTable(analysis),
    standingsTable(analysis),
    problemsTable(analysis, PROBLEMS_IN_TERMINAL),
  ].filter(({ rows }) => rows.length > 0);
  const footer = `Wrote ${Object.keys(files).join(', ')} in ${folder}\n`;
  return [...tables.map(formatTable), footer].join('\n');
}

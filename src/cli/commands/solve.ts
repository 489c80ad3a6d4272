import { readFormula } from '../../formats/read-formula.js';
import { formatCostLine, formatVerdict } from '../../formats/solution-writer.js';
import { parseAssignments } from '../../portfolio/settings.js';
import { solve } from '../../portfolio/solve.js';
import { formatJsonResult } from '../json-result.js';
import { print, warn } from '../terminal.js';

export interface SolveFlags {
  readonly threads?: number;
  readonly timeLimit?: number;
  readonly memoryLimit?: number;
  readonly seed?: number;
  readonly engines?: string[];
  readonly set?: string[];
  readonly json?: boolean;
}

const EXIT_CODES = { optimal: 30, unsatisfiable: 20, feasible: 10, unknown: 0 };

export async function run(file: string, flags: SolveFlags): Promise<number> {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort());
  const { threads, timeLimit, memoryLimit, seed, engines } = flags;
  const options = parseAssignments(flags.set ?? []);
  const formula = readFormula(file === '-' ? process.stdin : file, { onWarning: warn });
  formula.catch(() => {});
  const settings = { threads, timeLimit, memoryLimit, seed, engines, options };
  const result = await solve(formula, { ...settings, signal: stop.signal, onWarning: warn });
  const costLine = result.cost === null ? '' : formatCostLine(result.cost);
  print(flags.json ? formatJsonResult(result) : costLine + formatVerdict(result));
  return EXIT_CODES[result.status];
}

/** Turns a run into a shell command. Paths travel as arguments, and never become shell text. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatWcnf, type WcnfStyle } from '../../formats/wcnf-writer.js';
import type { Formula } from '../../shared/problem/formula.js';
import type { RunRequest, Site, Solver } from './run.js';
import type { Launch } from './supervise.js';

/** With the quotes that a careful user puts around it. */
const PLACEHOLDER = /(["']?)(?<!\$)\{(file|wcnf|old-wcnf|seed|time-limit|threads)\}\1/g;
const INSTANCE_PLACEHOLDER = /\{(file|wcnf|old-wcnf)\}/;

export const needsWcnf = (solver: Solver): boolean =>
  'command' in solver && /(?<!\$)\{(old-)?wcnf\}/.test(solver.command);

/** `scratch` gives a folder for copies of `formula`, which only a solver that needs WCNF gets. */
export async function commandFor(
  { path, solver, seed, limits }: RunRequest,
  formula: Formula | undefined,
  site: Site,
  scratch: () => string,
): Promise<Pick<Launch, 'script' | 'words'>> {
  if (!('command' in solver)) {
    const { threads, memoryLimit } = limits;
    const options = { ...solver, seed, threads, memoryLimit: memoryLimit ?? undefined };
    const words = [...site.maxfolio, 'internal', 'compete', path, JSON.stringify(options)];
    return { script: '"$@"', words };
  }

  async function convert(style: WcnfStyle): Promise<string> {
    if (!formula) return '';
    const copy = join(scratch(), `${style}.wcnf`);
    await writeFile(copy, formatWcnf(formula, style));
    return copy;
  }
  const { command } = solver;
  const values = {
    file: path,
    wcnf: command.includes('{wcnf}') ? await convert('new') : '',
    'old-wcnf': command.includes('{old-wcnf}') ? await convert('old') : '',
    seed: String(seed),
    'time-limit': String(Math.ceil(limits.timeLimit)),
    threads: String(limits.threads),
  };
  const names = Object.keys(values);
  const complete = INSTANCE_PLACEHOLDER.test(command) ? command : `${command} {file}`;
  return {
    script: complete.replace(PLACEHOLDER, (_, __, name: string) => `"$${names.indexOf(name) + 1}"`),
    words: Object.values(values),
  };
}

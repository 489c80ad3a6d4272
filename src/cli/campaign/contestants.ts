import { basename } from 'node:path';
import { VIRTUAL_BEST } from '../../campaign/report/analysis.js';
import { type Configuration, PORTFOLIO, type Solver } from '../../campaign/runs/run.js';
import { checkEngineNames } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import { loadConfig } from '../config.js';

export interface ContestantFlags {
  readonly engines?: readonly string[];
  readonly config?: readonly string[];
  readonly external?: readonly string[];
}

/** Each contestant's name and solver. With none named, there is the portfolio. */
export async function contestantsOf(flags: ContestantFlags): Promise<Map<string, Solver>> {
  const { engines = [], config = [], external = [] } = flags;
  const contestants = new Map<string, Solver>();
  function add(name: string, solver: Solver): void {
    if (contestants.has(name) || name === VIRTUAL_BEST) {
      throw new InputError(`the name "${name}" is taken. Each contestant needs one of its own`);
    }
    contestants.set(name, solver);
  }
  for (const name of engines) add(name, name === PORTFOLIO ? {} : teamOf(name));
  for (const path of config) {
    add(basename(path, '.json'), path === PORTFOLIO ? {} : await loadConfig(path));
  }
  for (const text of external) {
    const [, name, command] = /^(.+?)=(.*\S)\s*$/s.exec(text) ?? [];
    if (!name) throw new InputError(`--external "${text}" is not of the form name=command`);
    add(name, { command });
  }
  if (contestants.size === 0) add(PORTFOLIO, {});
  return contestants;
}

function teamOf(name: string): Configuration {
  const engines = name.split('+');
  checkEngineNames(engines);
  return { engines };
}

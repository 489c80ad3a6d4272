import { join } from 'node:path';
import type { Result } from '../../src/campaign/bench/results.js';
import type { Executor } from '../../src/campaign/executors/executor.js';
import { nonStarter, type Outcome, type RunRequest } from '../../src/campaign/runs/run.js';
import { ROOT } from '../cli/support.js';

/** Its optimum is 3, with the model 10. The model 01 costs 5, and 00 breaks the hard clause. */
export const SMALL_FORMULA = 'h 1 2 0\n3 -1 0\n5 -2 0\n';
export const SOLVES_IT = "printf 'o 3\\ns OPTIMUM FOUND\\nv 10\\n' #";
export const LIMITS = { timeLimit: 30, memoryLimit: null, threads: 1 };
export const SITE = { maxfolio: [process.execPath, join(ROOT, 'dist/cli.js')], directory: ROOT };

export const outcome = (fields: Partial<Outcome> = {}): Outcome => ({
  ...nonStarter('optimal', ''),
  cost: '3',
  ...fields,
});

export const result = (contestant: string, path: string, fields: Partial<Result> = {}): Result => ({
  contestant,
  instance: { path, sha256: `hash of ${path}` },
  seed: 0,
  solver: {},
  limits: LIMITS,
  maxfolio: '1',
  ...outcome(),
  ...fields,
});

/** Answers without running anything, and fails once it has made `most` runs. */
export function mockExecutor(answer: (request: RunRequest) => Outcome, most = Infinity) {
  const seen: RunRequest[] = [];
  const execute: Executor['execute'] = async (requests, onOutcome) => {
    for (const [index, request] of requests.entries()) {
      if (seen.length === most) throw new Error('cut off');
      seen.push(request);
      onOutcome(index, answer(request));
    }
  };
  return { seen, execute };
}

export function warningLog() {
  const warnings: string[] = [];
  return { warnings, warn: (message: string) => void warnings.push(message) };
}

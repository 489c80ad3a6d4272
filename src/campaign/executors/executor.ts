import type { Outcome, RunRequest } from '../runs/run.js';

/** Somewhere to carry out runs. */
export interface Executor {
  /** Calls `onOutcome` once for each request, in any order. Rejects if it is interrupted. */
  execute(
    requests: readonly RunRequest[],
    onOutcome: (index: number, outcome: Outcome) => void,
  ): Promise<void>;
}

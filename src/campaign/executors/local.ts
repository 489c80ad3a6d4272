import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import type { Site } from '../runs/run.js';
import { Runner } from '../runs/runner.js';
import type { Executor } from './executor.js';

/** Runs on this machine, `jobs` at a time. */
export function localExecutor(site: Site, jobs: number, interruption: AbortSignal): Executor {
  const runner = new Runner(site);
  const limit = pLimit(jobs);
  const failure = new AbortController();
  const signal = AbortSignal.any([interruption, failure.signal]);
  setMaxListeners(0, signal);
  return {
    async execute(requests, onOutcome) {
      // Nothing rejects, so that every run has been cleared away before the failure is passed on.
      await limit.map(requests, async (request, index) => {
        try {
          if (!signal.aborted) onOutcome(index, await runner.run(request, signal));
        } catch (error) {
          failure.abort(error);
        }
      });
      signal.throwIfAborted();
    },
  };
}

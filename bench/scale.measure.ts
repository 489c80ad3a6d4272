// Solves one file in a fresh process, so that the peak of memory is that file's alone.
import { loadLibrary } from './lib/product.js';

export interface Figures {
  /** Seconds until the file is read, and until the first model. */
  readonly read: number;
  readonly firstModel: number | undefined;
  readonly megabytes: number;
}

/** The search goes on this long after its first model, so that every engine has set up. */
const SECONDS_AFTER_FIRST_MODEL = 30;

const { readFormula, solve } = await loadLibrary();
const started = performance.now();
const elapsed = (): number => (performance.now() - started) / 1000;
const stop = new AbortController();
let read = 0;
let firstModel: number | undefined;
await solve(
  readFormula(process.argv[2]).finally(() => (read = elapsed())),
  {
    threads: 2,
    timeLimit: 120,
    signal: stop.signal,
    onProgress({ cost }) {
      if (cost === null) return;
      firstModel ??= elapsed();
      if (elapsed() > firstModel + SECONDS_AFTER_FIRST_MODEL) stop.abort();
    },
  },
);
const megabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ read, firstModel, megabytes } satisfies Figures));

/** The format of `results.jsonl`. */
import { join } from 'node:path';
import { z } from 'zod';
import { identityOf } from '../instances.js';
import { Journal, type Warn } from '../journal.js';
import { limitsSchema, outcomeSchema, solverSchema } from '../runs/run.js';

const RESULTS_VERSION = 1;

const resultSchema = z.object({
  contestant: z.string(),
  instance: z.object({ path: z.string(), sha256: z.string().nullable() }),
  seed: z.int(),
  solver: solverSchema,
  limits: limitsSchema,
  /** The version and build of maxfolio. */
  maxfolio: z.string(),
  ...outcomeSchema.shape,
});
export type Result = z.infer<typeof resultSchema>;
export type RunKey = Pick<Result, 'contestant' | 'instance' | 'seed'>;

export const resultsIn = (folder: string, warn: Warn): Journal<Result> =>
  new Journal(join(folder, 'results.jsonl'), RESULTS_VERSION, resultSchema, warn);

export const keyOf = ({ contestant, instance, seed }: RunKey): string =>
  JSON.stringify([contestant, identityOf(instance), seed]);

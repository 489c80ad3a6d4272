// Counts that are the same on every machine, since they come from whole searches on one thread.
import { isProof } from '../../src/campaign/runs/run.js';
import { type SetUp, solveFile } from './product.js';

const PATIENCE_SECONDS = 600;

/** Words for `--set`, from `a=1 b=2`. A name without a dot is an option of `engine`. */
export const settingsOf = (engine: string, text: string): string[] =>
  (text.match(/\S+/g) ?? []).map((word) => (/^[^=]+\./.test(word) ? word : `${engine}.${word}`));

/** A counter such as `maxsatz.nodes`, summed over the proofs of `files`. */
export async function searchSize(
  files: readonly string[],
  counter: string,
  setUp: Pick<SetUp, 'engines' | 'set'>,
): Promise<number> {
  let size = 0;
  for (const file of files) {
    const run = await solveFile(file, { ...setUp, threads: 1, limit: PATIENCE_SECONDS });
    if (!isProof(run.status)) throw new Error(`${file} is open with ${JSON.stringify(setUp)}`);
    if (!(counter in run.counters)) throw new Error(`${file} gave no counter ${counter}`);
    size += run.counters[counter];
  }
  return size;
}

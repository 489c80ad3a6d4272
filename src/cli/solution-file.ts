import { type Stats, statSync, writeFileSync } from 'node:fs';
import { describeFailure } from '../formats/byte-source.js';
import { Draft } from '../formats/draft.js';
import type { Notation } from '../formats/notation.js';
import { type Answer, formatSolutionFile } from '../formats/solution-writer.js';
import { InputError } from '../shared/base/errors.js';

/** The file of `--solution`. Each answer is renamed into place, so the file is always whole. */
export class SolutionFile {
  private readonly draft: Draft;
  private failing = false;

  /** Refuses at once a path that cannot be written, or that names one of the `inputs`. */
  constructor(
    private readonly path: string,
    inputs: readonly string[],
    private readonly onWarning: (message: string) => void,
  ) {
    try {
      this.draft = new Draft(path);
      refuseInputs(path, inputs);
      writeFileSync(this.draft.path, '');
      this.draft.discard();
    } catch (error) {
      throw new InputError(this.describe(error));
    }
  }

  /** A failure does not end the run: the answer still goes to standard output. */
  save(answer: Answer, notation: Notation): void {
    try {
      writeFileSync(this.draft.path, formatSolutionFile(answer, notation));
      this.draft.commit();
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.onWarning(this.describe(error));
      this.failing = true;
      this.draft.discard();
    }
  }

  private describe(error: unknown): string {
    return `${this.path}: cannot write the solution there: ${describeFailure(error)}`;
  }
}

/** Throws if writing to `path` would replace one of the `inputs`. */
export function refuseInputs(path: string, inputs: readonly string[]): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && inputs.some((input) => isSameFile(input, existing))) {
    throw new Error('it is an input of this run');
  }
}

export function isSameFile(path: string, file: Stats): boolean {
  const other = statSync(path, { throwIfNoEntry: false });
  return other?.dev === file.dev && other.ino === file.ino;
}

import { realpathSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs';
import { describeFailure } from '../formats/byte-source.js';
import type { Notation } from '../formats/notation.js';
import { type Answer, formatSolutionFile } from '../formats/solution-writer.js';
import { InputError } from '../shared/errors.js';

/** The file of `--solution`. Each answer is renamed into place, so the file is always whole. */
export class SolutionFile {
  private readonly target: string;
  private readonly draft: string;
  private failing = false;

  /** Refuses at once a path that cannot be written, or that names one of the `inputs`. */
  constructor(
    private readonly path: string,
    inputs: readonly string[],
    private readonly onWarning: (message: string) => void,
  ) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (path === '' || path === '-' || existing?.isFile() === false) {
        throw new Error('it is not a regular file');
      }
      if (existing && inputs.some((input) => isSameFile(input, existing))) {
        throw new Error('it is an input of this run');
      }
      this.target = existing ? realpathSync(path) : path;
      this.draft = `${this.target}.${process.pid}.tmp`;
      writeFileSync(this.draft, '');
      rmSync(this.draft);
    } catch (error) {
      throw new InputError(this.describe(error));
    }
  }

  /** A failure does not end the run: the answer still goes to standard output. */
  save(answer: Answer, notation: Notation): void {
    try {
      writeFileSync(this.draft, formatSolutionFile(answer, notation));
      renameSync(this.draft, this.target);
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.onWarning(this.describe(error));
      this.failing = true;
      this.discardDraft();
    }
  }

  private discardDraft(): void {
    try {
      rmSync(this.draft);
    } catch {
      // There is none, or it is out of reach for the reason that has just been reported.
    }
  }

  private describe(error: unknown): string {
    return `${this.path}: cannot write the solution there: ${describeFailure(error)}`;
  }
}

export function isSameFile(path: string, file: Stats): boolean {
  const other = statSync(path, { throwIfNoEntry: false });
  return other?.dev === file.dev && other.ino === file.ino;
}

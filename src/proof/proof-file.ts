/** A file that is written under another name, and renamed into place once it is whole. */
import {
  closeSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { describeFailure } from '../formats/byte-source.js';
import { InputError } from '../shared/errors.js';

export class ProofFile {
  bytes = 0;
  private readonly target: string;
  private readonly draft: string;
  private descriptor: number | undefined;

  /** Refuses at once a path that cannot be written. */
  constructor(private readonly path: string) {
    this.target = this.reporting(() => {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (path === '' || path === '-' || existing?.isFile() === false) {
        throw new Error('it is not a regular file');
      }
      return existing ? realpathSync(path) : path;
    });
    this.draft = `${this.target}.${process.pid}.tmp`;
    this.restart();
  }

  /** Drops what has been written. */
  restart(): void {
    this.close();
    this.descriptor = this.reporting(() => openSync(this.draft, 'w'));
    this.bytes = 0;
  }

  readonly write = (text: string): void => {
    this.reporting(() => writeFileSync(this.descriptor!, text));
    this.bytes += Buffer.byteLength(text);
  };

  commit(): void {
    this.close();
    this.reporting(() => renameSync(this.draft, this.target));
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    rmSync(this.draft, { force: true });
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private reporting<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new InputError(`${this.path}: cannot write there: ${describeFailure(error)}`);
    }
  }
}

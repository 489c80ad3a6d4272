/** The file of a proof, which appears only once it is whole. */
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { describeFailure } from '../formats/byte-source.js';
import { Draft } from '../formats/draft.js';
import { InputError } from '../shared/base/errors.js';

export class ProofFile {
  bytes = 0;
  private readonly draft: Draft;
  private descriptor: number | undefined;

  /** Refuses at once a path that cannot be written. */
  constructor(
    private readonly path: string,
    tag?: string,
  ) {
    this.draft = this.reporting(() => new Draft(path, tag));
    this.restart();
  }

  /** Drops what has been written. */
  restart(): void {
    this.close();
    this.descriptor = this.reporting(() => openSync(this.draft.path, 'w'));
    this.bytes = 0;
  }

  readonly write = (text: string | Uint8Array): void => {
    this.reporting(() => writeFileSync(this.descriptor!, text));
    this.bytes += Buffer.byteLength(text);
  };

  overwrite(position: number, text: string): void {
    this.reporting(() => writeSync(this.descriptor!, text, position));
  }

  commit(): void {
    this.close();
    this.reporting(() => this.draft.commit());
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    this.draft.discard();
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

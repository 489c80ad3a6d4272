import { realpathSync, renameSync, rmSync, statSync } from 'node:fs';

/** A file that is written under another name and then renamed into place, so it is always whole. */
export class Draft {
  /** Where to write. It lies beside the target, since a rename cannot cross file systems. */
  readonly path: string;
  private readonly target: string;

  /** A symbolic link stays, and the file that it names is replaced. `tag` tells rival drafts apart. */
  constructor(target: string, tag = '') {
    const existing = statSync(target, { throwIfNoEntry: false });
    if (target === '' || target === '-' || existing?.isFile() === false) {
      throw new Error('it is not a regular file');
    }
    this.target = existing ? realpathSync(target) : target;
    this.path = `${this.target}.${process.pid}${tag}.tmp`;
  }

  commit(): void {
    renameSync(this.path, this.target);
  }

  /** Never throws, so it can follow a failure without hiding it. Does nothing after `commit`. */
  discard(): void {
    try {
      rmSync(this.path);
    } catch {
      // There is none, or it is out of reach for the same reason that the writing failed.
    }
  }
}

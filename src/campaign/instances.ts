/** Finds the instances of a campaign, and identifies each by its content. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { describeFailure } from '../formats/byte-source.js';
import { closeInput, openInput } from '../formats/input.js';
import { InputError } from '../shared/base/errors.js';
import type { Warn } from './journal.js';

export interface Instance {
  /** Absolute. */
  readonly path: string;
  /** Of the file's bytes; null if they cannot be read. */
  readonly sha256: string | null;
}

const INSTANCE_NAME = /^[^.].*\.(w?cnf[p+]?|opb|wbo)(\.(gz|xz|bz2|zst))?$/is;
const TEXT_NAME = /^[^.].*\.txt(\.(gz|xz|bz2|zst))?$/is;

/** What stays the same when a file is moved. */
export const identityOf = ({ path, sha256 }: Instance): string => sha256 ?? path;

/** Named files count whatever they are called. Folders are searched to any depth. */
export async function findInstances(paths: readonly string[], warn: Warn): Promise<Instance[]> {
  const files = new Set<string>();
  const visited = new Set<string>();
  async function visit(path: string, isNamed: boolean): Promise<void> {
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isDirectory()) {
      const name = basename(path);
      const isModel = stats?.isFile() && TEXT_NAME.test(name) && (await startsAsModel(path));
      if (isNamed || isModel || INSTANCE_NAME.test(name)) files.add(path);
      return;
    }
    const real = await realpath(path);
    if (visited.has(real)) return;
    visited.add(real);
    const names = await readdir(path).catch((error) => {
      warn(`${path}: cannot list it: ${describeFailure(error)}`);
      return [];
    });
    for (const name of names.sort()) await visit(join(path, name), false);
  }
  for (const path of paths) await visit(resolve(path), true);

  const instances = new Map<string, Instance>();
  for (const path of files) {
    const sha256 = await hashOf(path).catch((error) => {
      warn(`${path}: cannot read it: ${describeFailure(error)}`);
      return null;
    });
    const twin = instances.get(sha256 ?? path);
    if (twin) warn(`${path} is left out, since it is a copy of ${twin.path}`);
    else instances.set(sha256 ?? path, { path, sha256 });
  }
  const found = [...instances.values()];
  if (found.every(({ sha256 }) => sha256 === null)) {
    throw new InputError(`found no readable instance in ${paths.join(', ')}`);
  }
  return found;
}

/** Models in text have no extension of their own, and a folder may also hold notes. */
async function startsAsModel(path: string): Promise<boolean> {
  const input = await openInput(path, {}).catch(() => undefined);
  if (input) await closeInput(input);
  return input?.format === 'model';
}

async function hashOf(path: string): Promise<string> {
  if (!(await stat(path)).isFile()) throw new Error('it is not a regular file');
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

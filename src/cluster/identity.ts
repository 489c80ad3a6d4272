/** Digests, by which nodes make sure that their numbers mean the same. */
import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeFailure } from '../formats/byte-source.js';
import { InputError } from '../shared/base/errors.js';
import type { Clauses } from '../shared/problem/formula.js';

/** All nodes of a run have the same. */
export interface Identity {
  readonly build: string;
  readonly instance: string;
  readonly settings: string;
}

const DIGEST_LENGTH = 32;

export function digestOf(...parts: (string | NodeJS.ArrayBufferView)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest('hex').slice(0, DIGEST_LENGTH);
}

export function digestOfClauses(clauses: Clauses, weights: BigUint64Array): string {
  const { varCount, clauseCount, starts, lits } = clauses;
  return digestOf(
    String(varCount),
    starts.subarray(0, clauseCount + 1),
    lits.subarray(0, starts[clauseCount]),
    weights.subarray(0, clauseCount),
  );
}

/** `settings` is plain data, in which the order of keys does not count. */
export async function identify(file: string, settings: object): Promise<Identity> {
  return {
    build: digestOfBuild(),
    instance: await digestOfInstance(file),
    settings: digestOf(JSON.stringify(settings, withSortedKeys)),
  };
}

/** The file is read a second time for solving. */
async function digestOfInstance(file: string): Promise<string> {
  try {
    if (file !== '-' && statSync(file).isFile()) return await digestOfFile(file);
  } catch (error) {
    throw new InputError(`${file}: cannot read it: ${describeFailure(error)}`, { cause: error });
  }
  throw new InputError(`${file}: --cluster takes a file on disk, not a pipe or a folder`);
}

/** This code runs from dist/, beside the rest of the build. */
function digestOfBuild(): string {
  const names = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.js'));
  return digestOf(...names.sort().map((name) => readFileSync(join(import.meta.dirname, name))));
}

async function digestOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex').slice(0, DIGEST_LENGTH);
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

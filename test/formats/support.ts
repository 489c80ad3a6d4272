import { join } from 'node:path';
import { Readable } from 'node:stream';
import { readFormula, type ReadOptions } from '../../src/formats/read-formula.js';
import { type Formula, HARD } from '../../src/shared/problem/formula.js';
import { toDimacs } from '../../src/shared/problem/literals.js';
import type { Clause } from '../support/instances.js';

export const inputPath = (name: string) => join(import.meta.dirname, 'inputs', name);

export const clausesOf = ({ weights, starts, lits }: Formula): Clause[] =>
  Array.from(weights, (weight, clause) => [
    weight === HARD ? 'h' : weight,
    ...lits.slice(starts[clause], starts[clause + 1]).map(toDimacs),
  ]);

export function* inChunks(content: string | Uint8Array, size: number) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export const read = (content: string | Uint8Array, size = Infinity, options?: ReadOptions) =>
  readFormula(Readable.from(inChunks(content, size)), options);

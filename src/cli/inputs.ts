/** The files that commands read. `-` stands for standard input. */
import type { Source } from '../formats/byte-source.js';
import { type Input, openInput } from '../formats/input.js';
import { readFormula } from '../formats/read-formula.js';
import { InputError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';

export const sourceOf = (path: string): Source =>
  path === '-' || path === '/dev/stdin' ? process.stdin : path;

export const labelOf = (path: string): string => (path === '-' ? '<stdin>' : path);

export function checkOneStandardInput(...paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new InputError('only one file can come from standard input');
  }
}

export const loadFormula = (path: string, onWarning: (message: string) => void): Promise<Formula> =>
  readFormula(sourceOf(path), { name: labelOf(path), onWarning });

export const openFile = (path: string): Promise<Input> =>
  openInput(sourceOf(path), { name: labelOf(path) });

import type { Formula } from '../shared/problem/formula.js';
import type { Source } from './byte-source.js';
import { type Input, type ReadOptions, readWith, refuseInput } from './input.js';
import { WcnfParser } from './wcnf-parser.js';

export type { ReadOptions };

/**
 * Reads WCNF or CNF, plain or compressed, from a file or a stream.
 * Rejects with an `InputError` that names the input, the line and the cause.
 */
export const readFormula = (source: Source, options: ReadOptions = {}): Promise<Formula> =>
  readWith(parseFormula, source, options);

export async function parseFormula(
  input: Input,
  onWarning: (message: string) => void,
): Promise<Formula> {
  if (input.format !== 'wcnf') {
    const kind = { 'wcnf+': 'WCNF+', opb: 'OPB', model: 'a model in text' }[input.format];
    const advice = 'Turn it into that with "maxfolio convert", or call readModel';
    return refuseInput(input, `this starts like ${kind}, and WCNF is needed here. ${advice}`);
  }
  const parser = new WcnfParser(input.name, onWarning);
  for await (const chunk of input.text) parser.write(chunk);
  return parser.end();
}

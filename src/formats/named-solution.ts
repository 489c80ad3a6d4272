/** Reads answers whose `v` lines list names, with `-` before the false ones. */
import { formatDecimal, parseDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { varOf } from '../shared/problem/literals.js';
import type { Subject } from './notation.js';
import { scanOutput, type Solution } from './solution-reader.js';
import { quote } from './words.js';

/** The claimed cost is spelled as `subject` would spell it. Pre: the subject has names. */
export function parseNamedSolution(text: string, name: string, subject: Subject): Solution<string> {
  const names = subject.names!;
  const { claim, status, valueLines } = scanOutput(text, name, parseCost);
  const variables = new Map(names.map((spelling, variable) => [spelling.normalize(), variable]));
  const values = new Map<number, boolean>();
  for (const { line, text } of valueLines) {
    for (const [, sign, word] of text.matchAll(/(-?)(\S+)/g)) {
      const variable = variables.get(word.normalize());
      if (variable === undefined) {
        throw new InputError(`${name}:${line}: there is no variable ${quote(word)}`);
      }
      if (values.get(variable) === (sign === '-')) {
        throw new InputError(`${name}:${line}: ${quote(word)} is both true and false`);
      }
      values.set(variable, sign !== '-');
    }
  }
  for (const lit of subject.lits) {
    if (values.has(varOf(lit))) continue;
    throw new InputError(
      `${name}:${valueLines.at(-1)!.line}: the model has no value for ${quote(names[varOf(lit)])}`,
    );
  }
  const model = Uint8Array.from(names, (_, variable) => (values.get(variable) ? 1 : 0));
  return { model, claim, status };
}

function parseCost(text: string): string {
  const cost = parseDecimal(text.split(/\s/, 1)[0]);
  if (!cost) throw new InputError(`expected a cost after "o", found ${quote(text)}`);
  return formatDecimal(cost.units, cost.places);
}

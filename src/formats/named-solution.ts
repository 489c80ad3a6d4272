/** Reads answers whose `v` lines list names. */
import { formatDecimal, parseDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { varOf } from '../shared/problem/literals.js';
import { isInRange, toVariables, type Value, ValueReader, wordsOf } from './named-values.js';
import type { Subject } from './notation.js';
import { scanOutput, type Solution } from './solution-reader.js';
import { locating, quote } from './words.js';

interface NamedOutput extends Omit<Solution<string>, 'model'> {
  readonly values: ReadonlyMap<string, Value>;
  /** The file and the last `v` line. */
  readonly place: string;
}

/** The claimed cost is spelled as `subject` would spell it. Pre: the subject has names. */
export function parseNamedOutput(text: string, name: string, subject: Subject): NamedOutput {
  const { claim, status, valueLines } = scanOutput(text, name, (words) =>
    parseCosts(words, subject.rankCount),
  );
  const reader = new ValueReader(subject.names!);
  for (const { line, text } of valueLines) {
    locating(
      () => `${name}:${line}`,
      () => reader.read(wordsOf(text)),
    );
  }
  return { claim, status, values: reader.values, place: `${name}:${valueLines.at(-1)!.line}` };
}

/** Also refuses a model that lacks a value, or has one out of range. */
export function parseNamedSolution(text: string, name: string, subject: Subject): Solution<string> {
  const { claim, status, values, place } = parseNamedOutput(text, name, subject);
  const names = subject.names!;
  const used = new Set(subject.lits.map(varOf));
  for (const [name, unknown] of names) {
    const value = values.get(name);
    if (value === undefined && (typeof unknown !== 'number' || used.has(unknown))) {
      throw new InputError(`${place}: the model has no value for ${quote(name)}`);
    }
    if (value !== undefined && !isInRange(unknown, value)) {
      throw new InputError(`${place}: ${value} is outside the range of ${quote(name)}`);
    }
  }
  const model = new Uint8Array(subject.varCount);
  for (const [variable, value] of toVariables(names, values)) model[variable] = value;
  return { model, claim, status };
}

function parseCosts(text: string, rankCount: number): string {
  const costs = text.split(/\s+/, rankCount).map((word) => {
    const cost = parseDecimal(word);
    if (!cost) throw new InputError(`expected a cost after "o", found ${quote(text)}`);
    return formatDecimal(cost.units, cost.places);
  });
  return costs.join(' ');
}

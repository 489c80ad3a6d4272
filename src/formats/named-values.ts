/** Values by name, in the words of a `v` line: `a -b x=13`. */
import { InputError } from '../shared/base/errors.js';
import type { Names } from '../shared/problem/instance.js';
import { digitsOf, type Unknown, valueOf } from '../shared/problem/integer.js';
import type { Assignment, Var } from '../shared/problem/literals.js';
import { QUOTED_NAME, readName, spellName } from './names.js';
import { quote } from './words.js';

/** Some of the variables, each with 0 or 1. */
export type PartialAssignment = ReadonlyMap<Var, number>;

export type Value = boolean | bigint;

export const valueIn = (model: Assignment, unknown: Unknown): Value =>
  typeof unknown === 'number' ? model[unknown] === 1 : valueOf(unknown, model);

/** A name needs no quotes here unless it could be misread. */
const IS_PLAIN = /^(?!-)[^\s"=\p{Cc}\p{Cs}\p{Bidi_Control}]+$/u;

export function formatValue(name: string, value: Value): string {
  const word = IS_PLAIN.test(name) ? name : spellName(name);
  if (typeof value === 'bigint') return `${word}=${value}`;
  return value ? word : `-${word}`;
}

export const formatValues = (names: Names, model: Assignment): string =>
  Array.from(names, ([name, unknown]) => formatValue(name, valueIn(model, unknown))).join(' ');

const WORD = new RegExp(`(?:${QUOTED_NAME.source}|\\S)+`, 'g');
const ITEM = new RegExp(`(?:${QUOTED_NAME.source}|\\[[^\\]\\s]*]|[^\\s,])+`, 'g');
const SETTING = new RegExp(`^(-?)(${QUOTED_NAME.source}|[^="]+)(?:=([+-]?\\d+))?$`);

/** Those of a `v` line. */
export const wordsOf = (line: string): string[] => line.match(WORD) ?? [];

/** Commas part them too, except in quotes or brackets. */
export const itemsOf = (list: string): string[] => list.match(ITEM) ?? [];

/** Collects values, and refuses one that does not fit its name. */
export class ValueReader {
  readonly values = new Map<string, Value>();
  /** By normal form: editors differ in how they store "é". */
  private readonly spellings: ReadonlyMap<string, string>;

  constructor(private readonly names: Names) {
    this.spellings = new Map(Array.from(names.keys(), (name) => [name.normalize(), name]));
  }

  nameOf(word: string): string {
    const name = this.spellings.get(readName(word).normalize());
    if (name === undefined) throw new InputError(`there is no variable ${quote(readName(word))}`);
    return name;
  }

  read(words: readonly string[]): this {
    for (const word of words) {
      const [, sign, spelling, digits] = SETTING.exec(word) ?? [];
      if (!spelling || (sign && digits)) {
        throw new InputError(`expected a value such as a, -a or x=3, found ${quote(word)}`);
      }
      this.set(this.nameOf(spelling), digits ? BigInt(digits) : !sign);
    }
    return this;
  }

  private set(name: string, value: Value): void {
    checkKind(name, this.names.get(name)!, value);
    const earlier = this.values.get(name) ?? value;
    if (earlier !== value) {
      const both = typeof value === 'boolean' ? 'true and false' : `${earlier} and ${value}`;
      throw new InputError(`${quote(name)} is both ${both}`);
    }
    this.values.set(name, value);
  }
}

export function checkKind(name: string, unknown: Unknown, value: Value): void {
  if ((typeof unknown === 'number') === (typeof value === 'boolean')) return;
  const kind = typeof unknown === 'number' ? 'a Boolean' : 'an integer';
  throw new InputError(`${quote(name)} is ${kind}, so it cannot be ${value}`);
}

export const isInRange = (unknown: Unknown, value: Value): boolean =>
  typeof unknown === 'number' || (unknown.min <= BigInt(value) && BigInt(value) <= unknown.max);

/** Leaves out an integer whose value is out of its range. */
export function toVariables(names: Names, values: ReadonlyMap<string, Value>): PartialAssignment {
  const assignment = new Map<Var, number>();
  for (const [name, value] of values) {
    const unknown = names.get(name)!;
    if (typeof unknown === 'number') assignment.set(unknown, Number(value));
    else if (isInRange(unknown, value)) {
      digitsOf(unknown, BigInt(value)).forEach((digit, i) =>
        assignment.set(unknown.bits[i], digit),
      );
    }
  }
  return assignment;
}

/** Writes an instance in the text form of a model, with the same names, costs and ranks. */
import { formatDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { type Instance, type Names } from '../shared/problem/instance.js';
import { ExpressionWriter } from './expression-writer.js';
import { spellName } from './names.js';
import { quote } from './words.js';

/** Labels that the user did not choose. */
const DEFAULT_LABEL = /^(line|constraint|clause) \d+(:|$)/;

/** Throws at once if two names would be read back as one. */
export function formatModelText(instance: Instance, comments: readonly string[]): Iterable<string> {
  const numbered = (): Names =>
    new Map(Array.from({ length: instance.varCount }, (_, v) => [`x${v + 1}`, v]));
  const names = instance.names ?? numbered();
  const spellings = new Map<string, string>();
  for (const name of names.keys()) {
    const twin = spellings.get(name.normalize());
    if (twin !== undefined) {
      throw new InputError(
        `two names differ only in how the accents of ${quote(twin)} are stored, so in text they would be one`,
      );
    }
    spellings.set(name.normalize(), name);
  }
  return linesOf(instance, names, comments);
}

function* linesOf(
  { gates, constraints, sums, places, ranking }: Instance,
  names: Names,
  comments: readonly string[],
): Generator<string, void> {
  const units = new Map(ranking.map(({ level, unit }) => [level, unit]));
  const at = (level: number): string => (level === 0 ? '' : `@${level}`);
  const stated = constraints.filter(({ origin }) => origin === undefined);
  const writer = new ExpressionWriter(gates, names);

  for (const comment of ['A maxfolio model', ...comments]) yield `# ${comment}\n`;
  for (const [name, unknown] of names) {
    if (typeof unknown === 'object') {
      yield `int ${spellName(name)} in ${unknown.min}..${unknown.max}\n`;
    }
  }
  const operands = sums.flatMap(({ sum }) => sum.terms.map(({ operand }) => operand));
  yield* writer.prepare([...stated.map(({ root }) => root), ...operands]);
  for (const { root, weight, label, level = 0 } of stated) {
    const head =
      weight === 'hard' ? weight : formatDecimal(weight / units.get(level)!, places) + at(level);
    const note = DEFAULT_LABEL.test(label) ? '' : `  # ${label.replace(/[\p{C}\s]+/gu, ' ')}`;
    yield `${head}: ${writer.formula(root)}${note}\n`;
  }
  for (const { sum, level } of sums) yield `minimize${at(level)}: ${writer.sum(sum)}\n`;
  // Text declares a Boolean variable by using it.
  for (const name of writer.unusedNames()) yield `hard: ${name} | !${name}\n`;
}

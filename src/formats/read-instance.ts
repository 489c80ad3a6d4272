/** Reads what is not WCNF, and restates what is. */
import type { Formula } from '../shared/problem/formula.js';
import { clausesAsFormulas, type Instance } from '../shared/problem/instance.js';
import { inTurns } from '../shared/base/turns.js';
import type { Input } from './input.js';
import { InstanceBuilder } from './instance-builder.js';
import { ModelParser } from './model-parser.js';
import { OpbParser } from './opb-parser.js';
import { parseFormula } from './read-formula.js';
import { TextCursor } from './text-cursor.js';
import { joinText } from './text-source.js';
import { locating } from './words.js';

type Warn = (message: string) => void;

/** Pre: the input is not WCNF. */
export async function parseStatements(input: Input, onWarning: Warn): Promise<InstanceBuilder> {
  const cursor = new TextCursor(await joinText(input.text, input.name), input.name);
  const builder = new InstanceBuilder();
  const parser = new (input.format === 'opb' ? OpbParser : ModelParser)(cursor, builder, onWarning);
  await inTurns(cursor.locating(parser.parse()), () => input.signal?.aborted ?? false);
  input.signal?.throwIfAborted();
  return builder;
}

export async function parseInstance(input: Input, onWarning: Warn): Promise<Instance> {
  if (input.format !== 'wcnf') return (await parseStatements(input, onWarning)).build();
  const formula = await parseFormula(input, onWarning);
  return locating(
    () => input.name,
    () => instanceOf(formula),
  );
}

function instanceOf(formula: Formula): Instance {
  const theory = clausesAsFormulas(formula, formula.weights);
  return { ...theory, names: undefined, places: 0, goal: 'wishes' };
}

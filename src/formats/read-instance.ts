/** Reads what is not WCNF, and restates what is. */
import type { Formula } from '../shared/problem/formula.js';
import { clausesAsFormulas, type Instance } from '../shared/problem/instance.js';
import { UNRANKED } from '../shared/problem/ranking.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import type { Input } from './input.js';
import { InstanceBuilder } from './instance-builder.js';
import { ModelParser } from './model-parser.js';
import { OpbParser } from './opb-parser.js';
import { parseFormula } from './read-formula.js';
import { TextCursor } from './text-cursor.js';
import { joinText } from './text-source.js';
import { WcnfPlusParser } from './wcnf-plus-parser.js';
import { locating } from './words.js';

type Warn = (message: string) => void;

/** Pre: the input is not WCNF. */
export async function parseStatements(input: Input, onWarning: Warn): Promise<InstanceBuilder> {
  const builder = new InstanceBuilder();
  const stepsOf = input.format === 'wcnf+' ? stepsOfClauses : stepsOfText;
  await inTurns(await stepsOf(input, builder, onWarning), () => input.signal?.aborted ?? false);
  input.signal?.throwIfAborted();
  return builder;
}

async function stepsOfText(input: Input, builder: InstanceBuilder, warn: Warn): Promise<Steps> {
  const cursor = new TextCursor(await joinText(input.text, input.name), input.name);
  const parser = new (input.format === 'opb' ? OpbParser : ModelParser)(cursor, builder, warn);
  return cursor.locating(parser.parse());
}

async function stepsOfClauses(input: Input, builder: InstanceBuilder, warn: Warn): Promise<Steps> {
  const parser = new WcnfPlusParser(input.name, warn);
  for await (const chunk of input.text) parser.write(chunk);
  return parser.stateIn(builder, parser.end());
}

export async function parseInstance(input: Input, onWarning: Warn): Promise<Instance> {
  if (input.format !== 'wcnf') {
    const instance = (await parseStatements(input, onWarning)).build();
    // Without names, its answers look like those to WCNF.
    return input.format === 'wcnf+' ? { ...instance, names: undefined } : instance;
  }
  const formula = await parseFormula(input, onWarning);
  return locating(
    () => input.name,
    () => instanceOf(formula),
  );
}

function instanceOf(formula: Formula): Instance {
  const theory = clausesAsFormulas(formula, formula.weights);
  return { ...theory, names: undefined, places: 0, goal: 'wishes', ranking: UNRANKED, sums: [] };
}

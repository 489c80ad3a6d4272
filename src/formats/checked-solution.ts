import { InputError } from '../shared/base/errors.js';
import { parseNamedSolution } from './named-solution.js';
import type { Subject } from './notation.js';
import { parseSolution, type Solution } from './solution-reader.js';

/** A solver's output, with the true cost of its model. Refuses a model that breaks a hard clause. */
export function checkSolution(
  text: string,
  name: string,
  subject: Subject,
  onWarning: (message: string) => void,
): Solution<bigint | string> & { readonly cost: bigint } {
  const parse = subject.names ? parseNamedSolution : parseSolution;
  const solution = parse(text, name, subject, onWarning);
  const { cost, brokenHard } = subject.evaluate(solution.model);
  if (brokenHard === undefined) return { ...solution, cost };
  throw new InputError(
    `${name}: the model falsifies ${subject.labelOf(brokenHard)}, which is hard`,
  );
}

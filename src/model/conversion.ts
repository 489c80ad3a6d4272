/** An instance in the formats of other solvers, with the way back in its comments. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { formatModelText } from '../formats/model-writer.js';
import { spellName } from '../formats/names.js';
import { formatOpb } from '../formats/opb-writer.js';
import { formatWcnf, type WcnfStyle } from '../formats/wcnf-writer.js';
import { formatDecimal } from '../shared/base/decimal.js';
import { inTurns } from '../shared/base/turns.js';
import { NEVER } from '../shared/problem/circuit.js';
import { type Constraint, describeVariables, type Instance } from '../shared/problem/instance.js';
import { compile, maxTotalWeight } from './compile.js';
import { linearise } from './linearise.js';
import { firstStage, type Objective, objectiveOf } from './objective.js';

export type Target = WcnfStyle | 'opb' | 'text';

/**
 * Resolves with the text in pieces. It warns if the optimum there is another number, and rejects
 * with an `InputError` if the weights are past what WCNF can hold.
 */
export async function convertInstance(
  instance: Instance,
  target: Target,
  form: ClausalForm,
  onWarning: (message: string) => void,
): Promise<Iterable<string>> {
  const isMaximised = instance.goal === 'max';
  if (target === 'text') {
    const meaning = 'a cost of C here means 0 - 1 * C in the source';
    if (isMaximised) onWarning(meaning);
    return formatModelText(instance, isMaximised ? [meaning] : []);
  }

  const objective = objectiveOf(instance);
  const commentsFor = (offset: bigint, factor: bigint): string[] => {
    const meanings = explainCost(instance, offset, factor);
    if (offset !== 0n || formatDecimal(factor, instance.places) !== '1') onWarning(meanings[0]);
    for (const meaning of meanings.slice(1)) onWarning(meaning);
    return [...meanings, ...explainVariables(instance)];
  };
  if (target === 'opb') {
    const program = (await inTurns(linearise(objective, form)))!;
    return formatOpb(program, instance.goal, commentsFor(0n, 1n));
  }

  const { offset, ...unsigned } = withOffsetPaid(objective);
  const stage = firstStage({ ...unsigned, offset }, maxTotalWeight(form));
  const { theory, divisor } = stage.isExact ? stage : { theory: unsigned, divisor: 1n };
  const formula = (await inTurns(compile(theory, form)))!;
  const sign = isMaximised ? -1n : 1n;
  return formatWcnf(formula, target, commentsFor(sign * offset, sign * divisor));
}

/** WCNF has no negative constant, but a positive one is an empty soft clause. */
function withOffsetPaid(objective: Objective): Objective {
  const isConstant = ({ root, origin }: Constraint): boolean => root === NEVER && origin === 'sum';
  const constants = objective.constraints.filter(isConstant);
  const total = constants.reduce((sum, { weight }) => sum + BigInt(weight), objective.offset);
  const constraints = objective.constraints.filter((constraint) => !isConstant(constraint));
  if (total <= 0n) return { ...objective, constraints, offset: total };
  const constant = { root: NEVER, weight: total, label: 'the constant of the objective' };
  return { ...objective, constraints: [...constraints, constant], offset: 0n };
}

function explainCost({ places, ranking }: Instance, offset: bigint, factor: bigint): string[] {
  const term = `${factor < 0n ? '-' : '+'} ${formatDecimal(factor < 0n ? -factor : factor, places)}`;
  const meaning = `a cost of C here means ${formatDecimal(offset, places)} ${term} * C in the source`;
  if (ranking.length === 1) return [meaning];
  const parts = ranking.map(({ level, unit }) => `${unit} * rank ${level}`);
  return [meaning, `the ranks are joined into one cost: ${parts.join(' + ')}`];
}

function explainVariables({ names }: Instance): string[] {
  if (!names) return [];
  const spelled = new Map(Array.from(names, ([name, unknown]) => [spellName(name), unknown]));
  const starts = [...spelled].flatMap(([name, unknown]) =>
    typeof unknown === 'number' ? [] : `${name} is ${unknown.min} plus the number in its bits`,
  );
  const variables = describeVariables(spelled);
  return [...variables.map((name, variable) => `variable ${variable + 1} is ${name}`), ...starts];
}

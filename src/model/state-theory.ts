/**
 * Formulas as a statement for a run. It has one stage for each rank, at that rank's own weights,
 * and more for a rank whose weights are too large for clauses.
 */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import type { PartialAssignment } from '../formats/named-values.js';
import { located } from '../formats/words.js';
import { Completer } from '../kernels/cdcl/completion.js';
import type { Clausal, Growing, Stage, Statement } from '../portfolio/statement.js';
import type { Steps } from '../shared/base/turns.js';
import { assess, type Constraint, type Instance, type Theory } from '../shared/problem/instance.js';
import type { Assignment } from '../shared/problem/literals.js';
import { type Rank, UNRANKED } from '../shared/problem/ranking.js';
import { withMeanings } from '../shared/problem/stated.js';
import { toNormalForm } from '../simplify/normal-form.js';
import { compile, type Compiled, maxTotalWeight } from './compile.js';
import type { GrowingClauses } from './growing-clauses.js';
import { afterRank, afterStage, firstStage, type Objective } from './objective.js';
import { objectiveOf, withinRank } from './objective.js';

export interface TheoryOptions {
  readonly clausalForm?: ClausalForm;
  readonly start?: Assignment | undefined;
  /** The file that an error in compiling names. */
  readonly source?: string | undefined;
  /** What any model is known to cost at the least. */
  readonly leastCost?: bigint | undefined;
  /** The same problem for a session: an instance that only grows, and assumptions beside it. */
  readonly lasting?: Lasting | undefined;
}

interface Lasting {
  readonly instance: Theory;
  readonly clauses: GrowingClauses;
  readonly assumptions: PartialAssignment;
}

export function stateTheory(
  instance: Theory & Partial<Pick<Instance, 'ranking'>>,
  options: TheoryOptions = {},
): Statement {
  const { clausalForm = 'tseitin', start, source, lasting } = options;
  const { ranking = UNRANKED } = instance;
  const maxTotal = maxTotalWeight(clausalForm);
  const whole = objectiveOf(instance);

  /** The cost of `rest` in the ranks before `index` is settled, and is part of its offset. */
  function* stageOfRank(rest: Objective, index: number, isLasting: boolean): Steps<Stage> {
    const rank = ranking[index];
    const stageOf = (objective: Objective, isFirst: boolean): Stage => {
      const rounded = firstStage(objective, maxTotal);
      const keepsSession = isLasting && isFirst && rounded.divisor === 1n;
      function* next(optimum: bigint): Steps<Stage> {
        yield;
        if (!rounded.isExact) return stageOf(afterStage(objective, rounded, optimum), false);
        const cost = objective.offset + rounded.divisor * optimum;
        return yield* stageOfRank(afterRank(rest, rank, cost), index + 1, keepsSession);
      }
      return {
        offset: rest.offset + rank.unit * objective.offset,
        scale: rank.unit * rounded.divisor,
        clauses: () => clausesOf(rounded.theory, clausalForm, source),
        growing: keepsSession ? () => growingForm(lasting!, rank, index > 0) : undefined,
        next: rounded.isExact && index === ranking.length - 1 ? undefined : next,
      };
    };
    const objective = withinRank(rest, rank);
    yield;
    return stageOf(objective, true);
  }

  return {
    varCount: instance.varCount,
    member: 'constraint',
    leastCost: options.leastCost ?? whole.offset,
    start,
    evaluate: (model) => assess(instance, model),
    firstStage: () => stageOfRank(whole, 0, lasting !== undefined),
  };
}

function* growingForm(
  { instance, clauses, assumptions }: Lasting,
  rank: Rank,
  followsOn: boolean,
): Steps<Growing> {
  const weightOf = ({ weight, level = 0 }: Constraint): bigint =>
    level === rank.level ? BigInt(weight) / rank.unit : 0n;
  return { ...(yield* clauses.formOf(objectiveOf(instance), weightOf, assumptions)), followsOn };
}

function* clausesOf(theory: Theory, form: ClausalForm, source: string | undefined): Steps<Clausal> {
  try {
    const formula = yield* compile(theory, form);
    return { formula, extend: (model) => extend(model, formula) };
  } catch (error) {
    throw source === undefined ? error : located(source, error);
  }
}

function* extend(model: Assignment, formula: Compiled): Steps<Assignment | undefined> {
  // A later stage has variables of its own, to which a model of the statement gives no values.
  if (model.length < formula.stated.varCount) return undefined;
  const normal = yield* toNormalForm(formula);
  if (!normal) return undefined;
  return (yield* Completer.of(normal.problem)).complete(withMeanings(formula.stated, model));
}

/** Formulas as a statement for a run. It has one stage, unless the weights are too large for clauses. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { located } from '../formats/words.js';
import { Completer } from '../kernels/cdcl/completion.js';
import type { Stage, Statement } from '../portfolio/statement.js';
import type { Steps } from '../shared/base/turns.js';
import { assess, type Theory } from '../shared/problem/instance.js';
import type { Assignment } from '../shared/problem/literals.js';
import { withMeanings } from '../shared/problem/stated.js';
import { toNormalForm } from '../simplify/normal-form.js';
import { compile, type Compiled, maxTotalWeight } from './compile.js';
import { afterStage, firstStage, type Objective, objectiveOf } from './objective.js';

export interface TheoryOptions {
  readonly clausalForm?: ClausalForm;
  readonly start?: Assignment;
  /** The file that an error in compiling names. */
  readonly source?: string;
}

export function stateTheory(theory: Theory, options: TheoryOptions = {}): Statement {
  const { clausalForm = 'tseitin', start, source } = options;
  const objective = objectiveOf(theory);
  return {
    varCount: theory.varCount,
    member: 'constraint',
    leastCost: objective.offset,
    start,
    evaluate: (model) => assess(theory, model),
    *firstStage() {
      try {
        return yield* stageOf(objective, clausalForm);
      } catch (error) {
        throw source === undefined ? error : located(source, error);
      }
    },
  };
}

function* stageOf(objective: Objective, form: ClausalForm): Steps<Stage> {
  const rounded = firstStage(objective, maxTotalWeight(form));
  const compiled = yield* compile(rounded.theory, form);
  return {
    formula: compiled,
    offset: objective.offset,
    scale: rounded.divisor,
    extend: (model) => extend(model, compiled),
    next: rounded.isExact
      ? undefined
      : (optimum) => stageOf(afterStage(objective, rounded, optimum), form),
  };
}

function* extend(model: Assignment, formula: Compiled): Steps<Assignment | undefined> {
  // A later stage has variables of its own, to which a model of the statement gives no values.
  if (model.length < formula.stated.varCount) return undefined;
  const normal = yield* toNormalForm(formula);
  return (
    normal && (yield* Completer.of(normal.problem)).complete(withMeanings(formula.stated, model))
  );
}

/** What a run is given: a problem in its user's terms, and the way from there to clauses. */
import { InputError } from '../shared/base/errors.js';
import type { Steps } from '../shared/base/turns.js';
import { evaluate, type Evaluation, type Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';

export interface Statement {
  readonly varCount: number;
  /** What messages call the things that `evaluate` counts. */
  readonly member: 'clause' | 'constraint';
  /** What any model costs at the least. */
  readonly leastCost: bigint;
  /** A model to start from. If it breaks something hard, it is ignored, and `onBrokenStart` hears. */
  readonly start?: Assignment;
  readonly onBrokenStart?: (brokenHard: number) => void;
  /** The final check, which every model goes through before anyone hears of it. */
  evaluate(model: Assignment): Evaluation;
  firstStage(): Steps<Stage>;
}

/** If its optimum is c, then no model of the statement costs less than `offset + scale * c`. */
export interface Stage {
  readonly offset: bigint;
  readonly scale: bigint;
  /** For the workers. A session may settle the stage before they are needed. */
  clauses(): Steps<Clausal>;
  /** The same problem for a session. A model's cost is then its stated one, scaled and rounded down. */
  readonly growing?: (() => Steps<Growing>) | undefined;
  /** What is left once this stage's optimum is known. The last stage's costs are exact. */
  readonly next?: ((optimum: bigint) => Steps<Stage>) | undefined;
}

export interface Clausal {
  /** Its first variables are the statement's. */
  readonly formula: Formula;
  /** An optimal model of the formula, from a test; see `witness.ts`. */
  readonly witness?: Assignment | undefined;
  /** The formula's model for one of the statement, if there is one. Absent if the two are the same. */
  extend?(model: Assignment): Steps<Assignment | undefined>;
}

export interface Growing {
  /** It starts with the clauses of all that the session has had, less their assumptions. */
  readonly formula: Formula;
  /** Its last clauses are this many hard units, which a session does not keep. */
  readonly assumptionCount: number;
  /** Only the optimal models of the stage before count, although no clause says so. */
  readonly followsOn?: boolean;
  /** The model of the statement that a model of the formula stands for. */
  restore?(values: Assignment): Assignment;
}

type Start = Pick<Statement, 'start' | 'onBrokenStart'>;
type Extras = Start & Pick<Clausal, 'witness'> & { assumptionCount?: number };

function* atOnce<Result>(result: Result): Steps<Result> {
  yield;
  return result;
}

/** Clauses are their own only stage. */
export function stateFormula(formula: Formula, extras: Extras = {}): Statement {
  const { start, onBrokenStart, witness, assumptionCount = 0 } = extras;
  const stage: Stage = {
    offset: 0n,
    scale: 1n,
    clauses: () => atOnce({ formula, witness }),
    growing: () => atOnce({ formula, assumptionCount }),
  };
  return {
    varCount: formula.varCount,
    member: 'clause',
    leastCost: 0n,
    start,
    onBrokenStart,
    evaluate: (model) => evaluate(formula, model),
    firstStage: () => atOnce(stage),
  };
}

/** The user's model to start from, in which a fault is the user's. */
export function checkedStart(formula: Formula, values: ArrayLike<number>): Start {
  const fail = (cause: string): never => {
    throw new InputError(`the model to start from ${cause}`);
  };
  if (values.length !== formula.varCount) {
    fail(`has ${values.length} values for ${formula.varCount} variables`);
  }
  const start = Uint8Array.from(values, (value) =>
    value === 0 || value === 1 ? value : fail(`has the value ${value}; each must be 0 or 1`),
  );
  return { start, onBrokenStart: (clause) => fail(`breaks clause ${clause + 1}, which is hard`) };
}

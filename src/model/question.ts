/** Puts a question about an instance to a run, for the command and the library alike. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { isInRange, type PartialAssignment, toVariables } from '../formats/named-values.js';
import type { Value } from '../formats/named-values.js';
import type { Answer, SolveOptions } from '../portfolio/api.js';
import { completeHint } from '../portfolio/hint.js';
import type { Run } from '../portfolio/run.js';
import { Session } from '../portfolio/session.js';
import { takeTurn } from '../shared/base/turns.js';
import type { Instance } from '../shared/problem/instance.js';
import { variablesOf } from '../shared/problem/integer.js';
import type { Assignment, Var } from '../shared/problem/literals.js';
import { explainFailure, type Failure } from './explain.js';
import { GrowingClauses } from './growing-clauses.js';
import { assuming, excluding } from './restrictions.js';
import { stateTheory } from './state-theory.js';

export interface Question extends Pick<SolveOptions, 'onProgress'> {
  readonly clausalForm: ClausalForm;
  /** Whether to look for a conflict if there is no model. */
  readonly explain: boolean;
  readonly hint: PartialAssignment | undefined;
  readonly assumptions: ReadonlyMap<string, Value>;
  /** The file that an error in compiling names. */
  readonly source?: string;
}

export type Reply = Answer & Failure;

/** What one solve of an instance leaves to the next. The instance may only grow in between. */
export class Memory {
  readonly session = new Session();
  readonly clauses = new GrowingClauses();
  lastModel: Assignment | undefined;
  solveCount = 0;
}

const NO_FAILURE: Failure = { conflict: null, failedAssumptions: null };

export async function ask(
  run: Run,
  instance: Instance,
  question: Question,
  memory = instance.ranking.length > 1 ? new Memory() : undefined,
): Promise<Reply> {
  const answer = await solveOnce(run, instance, question, { memory });
  return withExplanation(run, instance, question, answer, memory);
}

/**
 * The models in order of cost, no two of which agree on all of `distinct`. The last reply is the
 * first that is not optimal: either no model is left, or a limit was reached.
 */
export async function* askInOrder(
  run: Run,
  instance: Instance,
  question: Question,
  distinct: readonly Var[] = Array.from({ length: instance.varCount }, (_, variable) => variable),
): AsyncGenerator<Reply, void> {
  const memory = new Memory();
  let reply = await ask(run, instance, question, memory);
  const later = { ...question, hint: undefined };
  while (reply.status === 'optimal') {
    yield reply;
    instance = excluding(instance, reply.model, distinct);
    const answer = await solveOnce(run, instance, later, { memory, leastCost: reply.cost });
    reply = { ...answer, ...NO_FAILURE };
  }
  yield reply;
}

async function solveOnce(
  run: Run,
  instance: Instance,
  { clausalForm, hint, assumptions, source, onProgress }: Question,
  { memory, leastCost }: { memory: Memory | undefined; leastCost?: bigint },
): Promise<Answer> {
  // Taking the snapshot of a large model has used up this turn of the event loop.
  await takeTurn();
  const assumed = assuming(instance, assumptions);
  const hinted = hint && (await run.inTurns(completeHint(assumed, hint)));
  const start = hinted ?? (memory?.lastModel && padded(memory.lastModel, instance.varCount));

  const names = instance.names!;
  const hasUnits = [...assumptions].every(([name, value]) => isInRange(names.get(name)!, value));
  const lasting =
    memory && hasUnits && clausalForm === 'tseitin'
      ? { instance, clauses: memory.clauses, assumptions: toVariables(names, assumptions) }
      : undefined;
  const statement = stateTheory(assumed, { clausalForm, start, source, leastCost, lasting });
  // A first solve without ranks leaves the calling thread free, and repeats under its seed.
  if (memory) memory.session.racesWorkers = memory.solveCount++ > 0 || instance.ranking.length > 1;
  const answer = await run.solve(statement, { onProgress, session: memory?.session });
  if (memory) memory.lastModel = answer.model ?? memory.lastModel;
  return answer;
}

async function withExplanation(
  run: Run,
  instance: Instance,
  { assumptions, explain }: Question,
  answer: Answer,
  memory: Memory | undefined,
): Promise<Reply> {
  if (answer.status !== 'unsatisfiable') return { ...answer, ...NO_FAILURE };
  const failedLits = memory?.session.failedAssumptions;
  const failed = failedLits && memory.clauses.originsOf(failedLits);
  const suspects = [...assumptions].filter(
    ([name]) => !failed || variablesOf(instance.names!.get(name)!).some((v) => failed.has(v)),
  );
  const failure = await explainFailure(run, instance, new Map(suspects), {
    narrowsAssumptions: explain || !failed,
    findsConflict: explain,
  });
  return { ...answer, ...failure, warnings: run.allWarnings };
}

function padded(model: Assignment, varCount: number): Assignment {
  const longer = new Uint8Array(varCount);
  longer.set(model);
  return longer;
}

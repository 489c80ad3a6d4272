/** Decides what a run has shown. No cost is recorded without a model that has been checked. */
import { parseSolution } from '../../formats/solution-reader.js';
import { STATUS_WORDS } from '../../formats/solution-writer.js';
import { quote } from '../../formats/words.js';
import { InputError } from '../../shared/base/errors.js';
import { evaluate, type Formula } from '../../shared/problem/formula.js';
import type { Outcome, RunStatus } from './run.js';
import type { Ending } from './supervise.js';
import type { Transcript } from './transcript.js';

type Verdict = Pick<Outcome, 'status' | 'cost' | 'note'>;

/** The evaluation's exit codes. */
const ORDERLY_EXITS = [0, 10, 20, 30];
const KILLED_EXIT = 128 + 9;
const LONGEST_NOTE = 300;

const withoutModel = (status: RunStatus, note = ''): Verdict => ({ status, cost: null, note });

/** A proof counts only if the run ended `inTime`. A model also counts from the grace period. */
export function judge(
  formula: Formula,
  transcript: Transcript,
  ending: Ending,
  inTime: boolean,
): Verdict {
  const { status, refusal, solution } = transcript;
  if (ending.exceeded === 'memory') return withoutModel('out-of-memory');
  if (refusal !== undefined) return withoutModel('declined', refusal);
  if (status === undefined && !ending.exceeded) return withoutStatus(ending);
  if (status !== undefined && !Object.values<string>(STATUS_WORDS).includes(status)) {
    return withoutModel('invalid', `unknown status ${quote(status)}`);
  }
  const claimsOptimum = inTime && status === STATUS_WORDS.optimal;
  const claimsNoModel = inTime && status === STATUS_WORDS.unsatisfiable;
  if (solution === undefined) {
    if (claimsOptimum) return withoutModel('invalid', 'it claims an optimum but prints no model');
    return withoutModel(claimsNoModel ? 'unsatisfiable' : 'unknown');
  }
  if (claimsNoModel) return withoutModel('invalid', 'it prints a model and claims there is none');
  try {
    const cost = String(checkedCost(formula, solution, claimsOptimum));
    return { status: claimsOptimum ? 'optimal' : 'feasible', cost, note: '' };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A solver that was cut off may have been in the middle of a model.
    const wasCutOff = status === undefined || (ending.exceeded && ending.exitCode === KILLED_EXIT);
    const cause = error.message.replace(/^output:\d+: /, '');
    return withoutModel(wasCutOff ? 'unknown' : 'invalid', cause);
  }
}

function withoutStatus({ exitCode, errors }: Ending): Verdict {
  if (ORDERLY_EXITS.includes(exitCode)) return withoutModel('invalid', 'it prints no "s" line');
  const lastWords = errors.trim().replace(/\s+/g, ' ').slice(-LONGEST_NOTE);
  return withoutModel('crashed', `exit code ${exitCode}${lastWords && `: ${lastWords}`}`);
}

function checkedCost(formula: Formula, solution: string, claimsOptimum: boolean): bigint {
  const { model, claim } = parseSolution(solution, 'output', formula, () => {});
  const { cost, brokenHard } = evaluate(formula, model);
  if (brokenHard !== undefined) {
    throw new InputError(`the model falsifies clause ${brokenHard + 1}, which is hard`);
  }
  // On its way to the optimum a solver may pay for a clause that its model satisfies, as clasp does.
  if (claim && (claim.cost < cost || (claim.cost > cost && claimsOptimum))) {
    throw new InputError(`the model costs ${cost}, not ${claim.cost}`);
  }
  return cost;
}

/** Decides what a run has shown. No cost is recorded without a model that has been checked. */
import { checkSolution } from '../../formats/checked-solution.js';
import type { Subject } from '../../formats/notation.js';
import { STATUS_WORDS } from '../../formats/solution-writer.js';
import { quote } from '../../formats/words.js';
import { inUnits, mostPlaces, parseDecimal } from '../../shared/base/decimal.js';
import { InputError } from '../../shared/base/errors.js';
import type { Outcome, RunStatus } from './run.js';
import type { Ending } from './supervise.js';
import type { Transcript } from './transcript.js';

type Verdict = Pick<Outcome, 'status' | 'cost' | 'objective' | 'note'>;

/** The evaluation's exit codes. */
const ORDERLY_EXITS = [0, 10, 20, 30];
const KILLED_EXIT = 128 + 9;
const LONGEST_NOTE = 300;

const withoutModel = (status: RunStatus, note = ''): Verdict => ({ status, cost: null, note });

/** A proof counts only if the run ended `inTime`. A model also counts from the grace period. */
export function judge(
  subject: Subject,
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
  // Without an objective, any model settles the instance.
  const isSettled = subject.goal === 'none' && status === STATUS_WORDS.feasible;
  const claimsOptimum = inTime && (isSettled || status === STATUS_WORDS.optimal);
  const claimsNoModel = inTime && status === STATUS_WORDS.unsatisfiable;
  if (solution === undefined) {
    if (claimsOptimum) return withoutModel('invalid', 'it claims an optimum but prints no model');
    return withoutModel(claimsNoModel ? 'unsatisfiable' : 'unknown');
  }
  if (claimsNoModel) return withoutModel('invalid', 'it prints a model and claims there is none');
  try {
    const cost = checkedCost(subject, solution, claimsOptimum);
    const objective = subject.formatCost(cost);
    return {
      status: claimsOptimum ? 'optimal' : 'feasible',
      cost: String(cost),
      ...(objective !== String(cost) && { objective }),
      note: '',
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A solver that was cut off may have been in the middle of a model.
    const wasCutOff = status === undefined || (ending.exceeded && ending.exitCode === KILLED_EXIT);
    const cause = error.message.replace(/^output(:\d+)?: /, '');
    return withoutModel(wasCutOff ? 'unknown' : 'invalid', cause);
  }
}

function withoutStatus({ exitCode, errors }: Ending): Verdict {
  if (ORDERLY_EXITS.includes(exitCode)) return withoutModel('invalid', 'it prints no "s" line');
  const lastWords = errors.trim().replace(/\s+/g, ' ').slice(-LONGEST_NOTE);
  return withoutModel('crashed', `exit code ${exitCode}${lastWords && `: ${lastWords}`}`);
}

function checkedCost(subject: Subject, solution: string, claimsOptimum: boolean): bigint {
  const { cost, claim } = checkSolution(solution, 'output', subject, () => {});
  if (!claim || subject.goal === 'none') return cost;
  const actual = subject.formatCost(cost);
  const excess = difference(String(claim.cost), actual) * (subject.goal === 'max' ? -1n : 1n);
  // On its way to the optimum a solver may pay for a clause that its model satisfies, as clasp does.
  if (excess < 0n || (excess > 0n && claimsOptimum)) {
    const costs = subject.goal === 'max' ? 'is worth' : 'costs';
    throw new InputError(`the model ${costs} ${actual}, not ${claim.cost}`);
  }
  return cost;
}

/** Its sign tells whether the claim is above or below, at the highest rank where the two differ. */
function difference(claimed: string, actual: string): bigint {
  const claims = claimed.split(' ');
  for (const [rank, word] of actual.split(' ').entries()) {
    const [claim, cost] = [parseDecimal(claims[rank] ?? ''), parseDecimal(word)!];
    if (!claim) throw new InputError(`the "o" line lacks a rank: the model costs ${actual}`);
    const places = mostPlaces([claim, cost]);
    const gap = inUnits(claim, places) - inUnits(cost, places);
    if (gap !== 0n) return gap;
  }
  return 0n;
}

/**
 * Failed literals on top of the propagated unit clauses. If a literal fails, its negation follows
 * as a lemma, and a conflict after that gives an inconsistent subset.
 *
 * A second round is Kügel's generalised unit propagation: a lemma that leads to no conflict stays
 * for later probes. Its subsets are larger, which is why it comes second. Where one more subset
 * would close the node, further rounds try the less promising literals too.
 */
import { List } from '../../../kernels/bnb/assembly/memory';
import { resolveCycle } from './cycles';
import { compactLists, variables } from './formula';
import { follow, retract, trail } from './propagation';
import { Clause, Literal, NONE, UNSET } from './records';
import { counters, options } from './settings';
import { sortByKey } from './sorting';
import { learn } from './subset';
import { addUnit, gap, isFinished, propagateUnits, retractUnfounded, settle } from './units';

/** The numbers of the first two rounds. */
const PLAIN = 1;
const GENERALISED = 2;

/** With fewer binary clauses against it, a literal hardly ever fails. */
const MIN_IMPLICATIONS = 2;

const order = new List<Literal>();
let round = PLAIN;

export function probeVariables(narrowGap: f64): void {
  compactLists();
  order.length = 0;
  order.reserve(variables.length);
  for (let i = 0; i < variables.length; i++) {
    const lit = variables.at(i);
    lit.sortKey = lit.binaryCount + lit.negation.binaryCount;
    order.push(lit);
  }
  if (options.sortedStarts) sortByKey(order);
  probeRound(PLAIN);
  if (!options.generalised) return;
  probeRound(GENERALISED);
  for (let i = 1; i <= options.finalRounds && !isFinished() && gap() <= narrowGap; i++) {
    const found = counters.keptLemmas + counters.failedSubsets;
    probeRound(GENERALISED + i);
    counters.finalRounds++;
    if (counters.keptLemmas + counters.failedSubsets === found) break;
  }
}

function probeRound(number: i32): void {
  round = number;
  for (let i = 0; i < order.length; i++) {
    while (!isFinished() && probeVariable(order.at(i)));
  }
}

/** Says whether the formula changed, so that the variable is worth another try. */
function probeVariable(variable: Literal): bool {
  const likelierFirst = round >= GENERALISED || options.likelierFirst !== 0;
  const isLikelier = variable.negation.binaryCount >= variable.binaryCount;
  const probe = isLikelier === likelierFirst ? variable : variable.negation;
  if (probe.value !== UNSET || probe.safeRound === round) return false;
  if (probe.negation.binaryCount < (round > GENERALISED ? 1 : MIN_IMPLICATIONS)) return false;
  if (round === PLAIN && probe.binaryCount < MIN_IMPLICATIONS) return false;

  const origin = trail.length;
  counters.probes++;
  if (round === PLAIN && likelierFirst) counters.likelierProbes++;
  const conflict = follow(probe, NONE);
  if (conflict === NONE) {
    // What a literal implies without conflict cannot fail either.
    for (let i = origin; i < trail.length; i++) trail.at(i).safeRound = round;
    retract(origin);
    return false;
  }
  if (!resolveCycleAt(conflict, origin) && !followNegation(probe, conflict)) return false;
  propagateUnits();
  return true;
}

/** Says whether the negation of a failed probe led to a conflict too. */
function followNegation(probe: Literal, refutation: Clause): bool {
  const origin = probe.origin;
  const lemma = learn(probe, refutation);
  retract(origin);
  const conflict = follow(probe.negation, lemma);
  if (conflict === NONE) {
    if (round >= GENERALISED) counters.keptLemmas++;
    else retract(origin);
    return false;
  }
  if (resolveCycleAt(conflict, origin)) return true;
  settle(conflict);
  counters.failedSubsets++;
  return true;
}

/** A cycle leaves a unit clause, from which propagation then finds a smaller subset. */
function resolveCycleAt(conflict: Clause, origin: i32): bool {
  const unit = options.cycleResolution ? resolveCycle(conflict, options.longestCycle) : NONE;
  if (unit === NONE) return false;
  retractUnfounded(origin);
  addUnit(unit);
  return true;
}

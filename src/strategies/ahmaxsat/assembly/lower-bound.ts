/**
 * The estimate of one node: unit propagation finds subsets until it saturates, then failed literals
 * yield new unit clauses, which feed propagation again. The bound is the empty clause's weight.
 */
import { freeCount, freeLiteral } from '../../../kernels/bnb/assembly/node';
import { Clause, emptyClause, Lit, MAX_VARS, NO_CLAUSE, NO_LIT, unitClause } from './clauses';
import { loadNode } from './exchange';
import { transform } from './max-resolution';
import { counters, options } from './settings';
import { candidates, rankCandidates } from './probe-order';
import {
  assume,
  FREE,
  offerUnit,
  propagateUnits,
  repair,
  restart,
  trail,
  trailSize,
  TRUE,
  truncate,
  values,
} from './propagation';
import { earliest, explain, root } from './subset';

/** A small weight can go round a cycle of heavy clauses almost for ever, so there is a limit. */
const MAX_PROPAGATIONS = 100_000;
const MAX_PROPAGATIONS_PER_VAR = 256;
const MAX_PASSES = 8;
/** The pace of a pass is judged after this many candidates, and as if it had gained this more. */
const TRIAL_PROBES = 4;
const BENEFIT_OF_DOUBT = 0.5;

let upper = 0.0;
let propagationsAtStart = 0.0;
let propagationLimit = 0.0;
/** By variable: the last pass in which a probe propagated it without a conflict. */
const harmlessIn = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
let passId = 0;

/** A lower bound on the models below `upperBound`. It stops when it reaches that. */
export function estimate(upperBound: f64): f64 {
  counters.estimates++;
  upper = upperBound;
  propagationsAtStart = counters.propagations;
  propagationLimit =
    counters.propagations + min(MAX_PROPAGATIONS, MAX_PROPAGATIONS_PER_VAR * freeCount);
  restart();
  loadNode();
  // Until there is a model, no finite bound closes a node.
  if (upper === Infinity) return emptyClause.spare;
  for (let i = 0; i < 2 * freeCount; i++) offerUnit(freeLiteral(i));
  treatUnitConflicts();
  if (options.failedLiterals && isOpen()) probeWhilePromising();
  return emptyClause.spare;
}

/** The weight that is missing to close the node. */
export function gap(): f64 {
  return upper - emptyClause.spare;
}

export function lastPropagations(): i32 {
  return <i32>(counters.propagations - propagationsAtStart);
}

function isOpen(): bool {
  return gap() > 0 && counters.propagations < propagationLimit;
}

function treatUnitConflicts(): void {
  while (isOpen()) {
    const conflict = propagateUnits();
    if (conflict === NO_CLAUSE) return;
    treat(conflict, trailSize);
  }
}

/** Transforms the subset behind `conflict`, and undoes the trail from `probePlace` on. */
function treat(conflict: Clause, probePlace: i32): void {
  while (true) {
    explain(conflict, probePlace);
    transform(gap());
    truncate(probePlace);
    repair(min(earliest, probePlace));
    if (root === NO_LIT) return;
    offerUnit(root ^ 1);
    if (values[root] !== TRUE) return;
    // The root still stands, so the new unit clause is the rest of the same conflict.
    conflict = unitClause(root ^ 1);
    probePlace = trailSize;
  }
}

function probeWhilePromising(): void {
  const candidateCount = rankCandidates();
  for (let pass = 1; ; pass++) {
    const before = gap();
    passId++;
    for (let done = 0; done < candidateCount && isOpen(); done++) {
      if (isHopeless(before - gap(), done, candidateCount - done)) {
        counters.abandonedPasses++;
        return;
      }
      probe(candidates[done]);
    }
    if (pass === MAX_PASSES || !isOpen() || !earnsAnotherPass(before - gap())) return;
    counters.extraPasses++;
  }
}

function earnsAnotherPass(gain: f64): bool {
  return gap() <= options.persistence * gain;
}

/** Whether the candidates left would fall short even at `optimism` times the pace so far. */
function isHopeless(gain: f64, done: i32, left: i32): bool {
  if (options.optimism === 0 || done < TRIAL_PROBES || earnsAnotherPass(gain)) return false;
  return gap() * done > options.optimism * (gain + BENEFIT_OF_DOUBT) * left;
}

function probe(lit: Lit): void {
  if (values[lit] !== FREE || harmlessIn[lit >> 1] === passId) return;
  counters.probes++;
  const probePlace = trailSize;
  const conflict = assume(lit);
  if (conflict === NO_CLAUSE) {
    for (let place = probePlace; place < trailSize; place++) harmlessIn[trail[place] >> 1] = passId;
    truncate(probePlace);
  } else {
    counters.failedProbes++;
    treat(conflict, probePlace);
    treatUnitConflicts();
  }
}

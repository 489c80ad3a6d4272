/**
 * The estimate of one node: unit propagation finds subsets until it saturates, then failed literals
 * yield new unit clauses, which feed propagation again. The bound is the empty clause's weight.
 */
import { Clause, emptyClause, Lit, MAX_LITS, NO_CLAUSE, NO_LIT, unitClause } from './clauses';
import { freeCount, freeLiteral } from './exchange';
import { transform } from './max-resolution';
import { failedLiterals, persistence } from './options';
import { candidates, rankCandidates } from './probe-order';
import {
  assume,
  FREE,
  offerUnit,
  propagateUnits,
  propagations,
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

export let estimates = 0.0;
export let probes = 0.0;
export let failedProbes = 0.0;
export let extraPasses = 0.0;

let upper = 0.0;
let propagationsAtStart = 0.0;
let propagationLimit = 0.0;
/** By literal: the last pass in which a probe propagated it without a conflict. */
const harmlessIn = changetype<StaticArray<i32>>(memory.data(4 * MAX_LITS));
let passId = 0;

/** A lower bound on the models below `upperBound`. It stops when it reaches that. */
export function estimate(upperBound: f64): f64 {
  estimates++;
  upper = upperBound;
  propagationsAtStart = propagations;
  propagationLimit = propagations + min(MAX_PROPAGATIONS, MAX_PROPAGATIONS_PER_VAR * freeCount);
  restart();
  // Until there is a model, no finite bound closes a node.
  if (upper === Infinity) return emptyClause.spare;
  for (let i = 0; i < 2 * freeCount; i++) offerUnit(freeLiteral(i));
  treatUnitConflicts();
  if (failedLiterals && isOpen()) probeWhilePromising();
  return emptyClause.spare;
}

/** The weight that is missing to close the node. */
export function gap(): f64 {
  return upper - emptyClause.spare;
}

export function lastPropagations(): i32 {
  return <i32>(propagations - propagationsAtStart);
}

function isOpen(): bool {
  return gap() > 0 && propagations < propagationLimit;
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
    for (let i = 0; i < candidateCount && isOpen(); i++) probe(candidates[i]);
    if (pass === MAX_PASSES || !isOpen() || gap() > persistence * (before - gap())) return;
    extraPasses++;
  }
}

function probe(lit: Lit): void {
  if (values[lit] !== FREE || harmlessIn[lit] === passId) return;
  probes++;
  const probePlace = trailSize;
  const conflict = assume(lit);
  if (conflict === NO_CLAUSE) {
    for (let place = probePlace; place < trailSize; place++) harmlessIn[trail[place]] = passId;
    truncate(probePlace);
  } else {
    failedProbes++;
    treat(conflict, probePlace);
    treatUnitConflicts();
  }
}

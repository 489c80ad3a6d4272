/** Reads inconsistent subsets and lemmas off the implication graph. */
import { List } from '../../../kernels/bnb/assembly/memory';
import { arena, clauses, variables } from './formula';
import { Clause, Lemma, Literal, NONE } from './records';

/** The clauses that `collect` found, without repeats. */
export const subset = new List<Clause>();
/** The true literals that they rely on. */
export const premises = new List<Literal>();
/** The lemmas among the reasons. The clauses that support them are in the subset. */
export const lemmas = new List<Lemma>();

/** Gathers `conflict` and the reasons behind it, back to place `origin` of the trail. */
export function collect(conflict: Clause, origin: i32): void {
  subset.length = premises.length = lemmas.length = 0;
  subset.reserve(clauses.length + 2 * variables.length + 1);
  let reason = conflict;
  let next = 0;
  do {
    addClauses(reason);
    // Marks cover both signs, which keeps out the literal that the reason implied.
    for (let i = 0, size = reason.size; i < size; i++) {
      const lit = reason.at(i);
      const premise = lit.negation;
      premises.pushIf(premise, !premise.marked);
      premise.isShared = premise.marked;
      premise.user = reason;
      premise.marked = lit.marked = true;
    }
    for (reason = NONE; reason === NONE && next < premises.length; next++) {
      const premise = premises.at(next);
      if (premise.origin >= origin) reason = premise.reason;
    }
  } while (reason !== NONE);

  for (let i = 0; i < premises.length; i++) {
    const premise = premises.at(i);
    premise.marked = premise.negation.marked = false;
  }
  for (let i = 0; i < subset.length; i++) subset.at(i).inSubset = false;
}

function addClauses(reason: Clause): void {
  if (reason.isLemma) {
    const lemma = changetype<Lemma>(reason);
    for (let i = 0; i < lemma.supportSize; i++) {
      const clause = lemma.support(i);
      subset.pushIf(clause, !clause.inSubset);
      clause.inSubset = true;
    }
    lemmas.append(lemma);
  } else {
    subset.pushIf(reason, !reason.inSubset);
    reason.inSubset = true;
  }
}

/** Whether one of `lemmas` follows from `clause`, among others. */
export function supportsLemma(clause: Clause): bool {
  for (let i = 0; i < lemmas.length; i++) {
    const lemma = lemmas.at(i);
    for (let k = 0; k < lemma.supportSize; k++) if (lemma.support(k) === clause) return true;
  }
  return false;
}

/** Turns the refutation of a probe into a reason for its negation. */
export function learn(probe: Literal, conflict: Clause): Lemma {
  const origin = probe.origin;
  collect(conflict, origin);
  const lemma = changetype<Lemma>(arena.take(Clause.bytes(1 + premises.length + subset.length)));
  let size = 0;
  lemma.put(size++, probe.negation);
  for (let i = 0; i < premises.length; i++) {
    const premise = premises.at(i);
    lemma.put(size, premise.negation);
    size += i32(premise.origin < origin);
  }
  for (let i = 0; i < subset.length; i++) lemma.put(size + i, changetype<Literal>(subset.at(i)));
  lemma.size = size;
  lemma.id = subset.length;
  lemma.isLemma = true;
  return lemma;
}

export function leastSpare(list: List<Clause>): f64 {
  let least = Infinity;
  for (let i = 0; i < list.length; i++) {
    const spare = list.at(i).spare;
    if (spare < least) least = spare;
  }
  return least;
}

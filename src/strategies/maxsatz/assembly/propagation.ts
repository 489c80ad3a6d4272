/**
 * Simulated unit propagation: it treats the clauses with spare weight as hard and builds an
 * implication graph, but changes no clause.
 */
import { List } from '../../../kernels/bnb/assembly/memory';
import { effort } from './effort';
import { clauses } from './formula';
import { Clause, FALSE, Literal, NONE, Occurrence, UNSET } from './records';
import { counters, options, STACK } from './settings';

/** The true literals. Each propagation adds one stretch, which rests only on those before it. */
export const trail = new List<Literal>();
const scratch = new List<Occurrence>();

export function imply(lit: Literal, reason: Clause, origin: i32): void {
  lit.makeTrue(reason, origin);
  trail.push(lit);
}

export function retract(length: i32): void {
  for (let i = trail.length - 1; i >= length; i--) {
    const lit = trail.at(i);
    lit.value = lit.negation.value = UNSET;
  }
  trail.length = length;
}

/** Starts a stretch with `lit`. Returns a falsified clause, or `NONE`. */
export function follow(lit: Literal, reason: Clause): Clause {
  const origin = trail.length;
  imply(lit, reason, origin);
  return propagate(origin);
}

/** Propagates the stretch that starts at `origin`. Returns a falsified clause, or `NONE`. */
export function propagate(origin: i32): Clause {
  scratch.reserve(clauses.length + 1);
  let conflict: Clause = NONE;
  let head = origin;
  while (conflict === NONE && head < trail.length) {
    if (options.propagation === STACK) bringLatestTo(head);
    conflict = visitClauses(trail.at(head++).negation, origin);
  }
  counters.propagations += head - origin;
  return conflict;
}

/** Which clauses are unit is unpredictable, so a first pass without branches picks them out. */
function visitClauses(falsified: Literal, origin: i32): Clause {
  effort.countList(falsified);
  const candidates = scratch.data;
  let top = candidates;
  for (let at = falsified.first, end = falsified.end; at !== end; at = at.next) {
    store<Occurrence>(top, at);
    top += usize(i32(at.other.value) + i32(at.third.value) + i32(at.clause.muting) > 0) << 2;
  }
  for (let next = candidates; next !== top; next += 4) {
    const at = load<Occurrence>(next);
    const clause = at.clause;
    let lit = select<Literal>(at.third, at.other, at.other.value === FALSE);
    if (clause.size > 3) {
      lit = lastHope(clause);
      if (lit === NONE) continue;
    }
    if (lit.value !== UNSET) {
      if (lit.value === FALSE) return clause;
      continue;
    }
    lit.makeTrue(clause, origin);
    trail.push(lit);
    // A unit clause that waits for its turn closes a conflict at once.
    if (lit.negation.spare > 0) return lit.negation;
  }
  return NONE;
}

/** The only literal that is not false; a false one if all are; `NONE` if several are not. */
function lastHope(clause: Clause): Literal {
  let hope = clause.at(0);
  for (let i = 1; i < clause.size; i++) {
    const lit = clause.at(i);
    if (lit.value === FALSE) continue;
    if (hope.value !== FALSE) return NONE;
    hope = lit;
  }
  return hope;
}

function bringLatestTo(head: i32): void {
  const latest = trail.at(trail.length - 1);
  for (let i = trail.length - 1; i > head; i--) trail.put(i, trail.at(i - 1));
  trail.put(head, latest);
}

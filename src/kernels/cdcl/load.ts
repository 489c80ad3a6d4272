/** Puts a problem into a solver. Both steps yield after each slice of work. */
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, positive } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Solver } from './solver.js';

const CLAUSES_PER_SLICE = 10_000;
const MAX_SHARED_WEIGHT = 1 << 16;

export function* loadHardClauses(solver: Solver, problem: Problem): Generator<void, void, void> {
  for (let first = 0; first < problem.hardCount; first += CLAUSES_PER_SLICE) {
    if (first > 0) yield;
    addClauses(solver, problem, first, Math.min(first + CLAUSES_PER_SLICE, problem.hardCount));
  }
}

function addClauses(solver: Solver, { lits, starts }: Problem, first: number, end: number): void {
  for (let clause = first; clause < end; clause++) {
    solver.addClause(lits, starts[clause], starts[clause + 1]);
  }
}

/** The cost of a model is `offset` plus the weights of the false literals. No variable repeats. */
export interface SoftLiterals {
  readonly weights: Map<Lit, bigint>;
  readonly offset: bigint;
}

export interface LoadedSofts extends SoftLiterals {
  /** The soft clause that `lit` was added for; empty for any other literal. */
  clauseOf(lit: Lit): Lit[];
}

/** Compares weights for sorting. Doubles would not do: they tie above 2^53. */
export const heavierFirst = (a: bigint, b: bigint): number => (a > b ? -1 : a < b ? 1 : 0);

/**
 * Ties each soft clause to its objective literal, which then implies the clause. With `equivalent`,
 * the clause implies the literal too. Without, a model of the solver may cost less than its soft
 * literals say. The solver must have been made with `problem.sharedVarCount` variables.
 */
export function* loadSoftClauses(
  solver: Solver,
  problem: Problem,
  equivalent: boolean,
): Generator<void, LoadedSofts, void> {
  const { lits, starts, varCount, hardCount, clauseCount, objectiveLits } = problem;
  assert(solver.varCount >= problem.sharedVarCount, 'the solver has the selectors');
  const litsOf = (clause: number): Int32Array => lits.subarray(starts[clause], starts[clause + 1]);
  const weights = new Map<Lit, bigint>();
  const selected = new Int32Array(problem.sharedVarCount - varCount);
  const weightOf = sharingBigints(problem);
  const tie: Lit[] = [];
  let offset = 0n;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if ((clause - hardCount + 1) % (CLAUSES_PER_SLICE >> 2) === 0) yield;
    const lit = objectiveLits[clause - hardCount];
    solver.freeze(lit >> 1);
    if (lit >> 1 < varCount) {
      offset += addWeight(weights, lit, weightOf(clause));
      continue;
    }
    selected[(lit >> 1) - varCount] = clause;
    tie.length = starts[clause + 1] - starts[clause];
    for (let i = 0; i < tie.length; i++) tie[i] = lits[starts[clause] + i];
    if (equivalent && solver.proof) for (const member of tie) solver.proof.tieSelector(lit, member);
    tieSelector(solver, lit, tie, equivalent);
    weights.set(lit, weightOf(clause));
  }

  const clauseOf = (lit: Lit): Lit[] => {
    const index = (lit >> 1) - varCount;
    return lit & 1 || index < 0 || index >= selected.length ? [] : [...litsOf(selected[index])];
  };
  return { weights, offset, clauseOf };
}

/** Reading a weight makes a new bigint, which a map would keep. Most weights are small and recur. */
function sharingBigints({ weights, exactWeights }: Problem): (clause: number) => bigint {
  const known = new Map<number, bigint>();
  return (clause) => {
    const weight = weights[clause];
    if (weight > MAX_SHARED_WEIGHT) return exactWeights[clause];
    if (!known.has(weight)) known.set(weight, exactWeights[clause]);
    return known.get(weight)!;
  };
}

/** One of two opposite literals is always false, so it returns their common weight as a constant. */
export function addWeight(weights: Map<Lit, bigint>, lit: Lit, weight: bigint): bigint {
  const own = weights.has(lit) ? weights.get(lit)! + weight : weight;
  const opposed = weights.get(lit ^ 1) ?? 0n;
  weights.delete(lit ^ 1);
  if (own > opposed) weights.set(lit, opposed === 0n ? own : own - opposed);
  else if (own < opposed) weights.set(lit ^ 1, opposed - own);
  return own < opposed ? own : opposed;
}

/** A new literal that implies `clause`, and with `equivalent` is implied by it. */
export function addSelector(sink: ClauseSink, clause: Iterable<Lit>, equivalent: boolean): Lit {
  const selector = positive(sink.newVar());
  tieSelector(sink, selector, clause, equivalent);
  return selector;
}

function tieSelector(
  sink: ClauseSink,
  selector: Lit,
  clause: Iterable<Lit>,
  equivalent: boolean,
): void {
  sink.addClause([...clause, selector ^ 1]);
  if (equivalent) for (const lit of clause) sink.addClause([lit ^ 1, selector]);
}

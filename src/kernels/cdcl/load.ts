/** Puts a problem into a solver. Both steps yield after each slice of work. */
import { type Lit, positive } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Solver } from './solver.js';

const CLAUSES_PER_SLICE = 10_000;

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
 * Gives each soft clause a literal that implies it: its own if it is a unit, and else a new one.
 * With `equivalent`, the clause implies the new literal too. Without, a model of the solver may
 * cost less than its soft literals say.
 */
export function* loadSoftClauses(
  solver: Solver,
  problem: Problem,
  equivalent: boolean,
): Generator<void, LoadedSofts, void> {
  const { lits, starts, hardCount, clauseCount, exactWeights } = problem;
  const weights = new Map<Lit, bigint>();
  const firstSelector = solver.varCount;
  const selected: number[] = [];
  let offset = 0n;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if ((clause - hardCount + 1) % (CLAUSES_PER_SLICE >> 2) === 0) yield;
    const start = starts[clause];
    const end = starts[clause + 1];
    if (end - start > 1) selected.push(clause);
    const lit =
      end - start === 1 ? lits[start] : addSelector(solver, lits.subarray(start, end), equivalent);

    // One of two opposite literals is always false, so their common weight is a constant.
    const own = exactWeights[clause] + (weights.get(lit) ?? 0n);
    const opposed = weights.get(lit ^ 1) ?? 0n;
    offset += own < opposed ? own : opposed;
    weights.delete(lit ^ 1);
    if (own > opposed) weights.set(lit, own - opposed);
    else if (own < opposed) weights.set(lit ^ 1, opposed - own);
  }

  const clauseOf = (lit: Lit): Lit[] => {
    const index = (lit >> 1) - firstSelector;
    if (lit & 1 || index < 0 || index >= selected.length) return [];
    return [...lits.subarray(starts[selected[index]], starts[selected[index] + 1])];
  };
  return { weights, offset, clauseOf };
}

/** A new literal that implies `clause`, and with `equivalent` is implied by it. */
export function addSelector(solver: Solver, clause: Iterable<Lit>, equivalent: boolean): Lit {
  const selector = positive(solver.newVar());
  solver.addClause([...clause, selector ^ 1]);
  if (equivalent) for (const lit of clause) solver.addClause([lit ^ 1, selector]);
  return selector;
}

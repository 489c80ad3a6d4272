/**
 * Bounded variable elimination (Eén and Biere). Replacing the clauses of a variable by all their
 * resolvents on it leaves the models of the other variables as they were. For a variable in no soft
 * clause it leaves their costs as they were too. It is done where neither the number of clauses nor
 * that of literals grows.
 */
import { assert } from '../shared/base/assert.js';
import { type Lit, negative, positive, type Var } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

const MAX_OCCURRENCES = 24;
const MAX_RESOLVENT_SIZE = 24;
const TAUTOLOGY = -1;

/** Tries the variables with the fewest clauses first, and again after their clauses change. */
export function* eliminateVariables(store: ClauseStore): Sliced {
  if (!store.hasHard) return;
  const { work, varCount } = store;
  const eliminator = new Eliminator(store);
  const byOccurrences = Array.from({ length: MAX_OCCURRENCES + 1 }, (): Var[] => []);
  const schedule = (variable: Var): void => {
    const count = eliminator.countClauses(variable);
    if (count > 0 && count <= MAX_OCCURRENCES) byOccurrences[count].push(variable);
    else eliminator.isIdle[variable] = 1;
  };
  const attempt = (variable: Var): void => eliminator.attempt(variable);

  yield* work.range(store.softStart, store.softEnd, (clause) => eliminator.protect(clause));
  if (store.rows) yield* store.rows.visitVariables((v) => (eliminator.isProtected[v] = 1));
  yield* work.range(0, varCount, schedule);
  const limit = work.budget();
  do {
    yield* work.each(eliminator.touched.splice(0), schedule, limit);
    for (const bucket of byOccurrences) yield* work.each(bucket.splice(0), attempt, limit);
  } while (eliminator.touched.length > 0 && work.ticks < limit);
}

class Eliminator {
  /** Variables that were idle when their clauses changed. */
  readonly touched: Var[] = [];
  /** By variable: it is neither scheduled nor in `touched`. */
  readonly isIdle: Uint8Array;
  /** By variable: it is in a soft clause or a row. */
  readonly isProtected: Uint8Array;
  /** The resolvents of the current attempt, back to back, and where each of them ends. */
  private readonly resolvents: Lit[] = [];
  private readonly resolventEnds: number[] = [];

  constructor(private readonly store: ClauseStore) {
    this.isIdle = new Uint8Array(store.varCount);
    this.isProtected = new Uint8Array(store.varCount);
  }

  /** Rules out the variables of `clause` if it is soft. */
  protect(clause: number): void {
    const { lits, starts, sizes, isHard } = this.store;
    if (isHard[clause]) return;
    for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
      this.isProtected[lits[at] >> 1] = 1;
    }
  }

  /** 0 for a protected variable. Post: otherwise its lists hold no removed clause. */
  countClauses(variable: Var): number {
    if (this.isProtected[variable]) return 0;
    return this.purge(positive(variable)) + this.purge(negative(variable));
  }

  attempt(variable: Var): void {
    const { store } = this;
    const count = this.countClauses(variable);
    const pivot = positive(variable);
    if (count > 0 && count <= MAX_OCCURRENCES && this.resolveWithin(pivot, count)) {
      const isRarer = store.occurrences.count(pivot) <= store.occurrences.count(pivot ^ 1);
      this.replaceClauses(isRarer ? pivot : pivot ^ 1);
      store.counters.eliminated++;
    }
    this.isIdle[variable] = 1;
  }

  /** Drops the removed clauses from a list, and counts the rest. */
  private purge(lit: Lit): number {
    const { occurrences, sizes, work } = this.store;
    const { clauses, starts, ends } = occurrences;
    work.ticks += occurrences.count(lit);
    let kept = starts[lit];
    for (let at = kept; at < ends[lit]; at++) {
      if (sizes[clauses[at]] > 0) clauses[kept++] = clauses[at];
    }
    ends[lit] = kept;
    return kept - starts[lit];
  }

  private countLiterals(lit: Lit): number {
    const { clauses, starts, ends } = this.store.occurrences;
    let total = 0;
    for (let at = starts[lit]; at < ends[lit]; at++) total += this.store.sizes[clauses[at]];
    return total;
  }

  /** Collects the resolvents on `pivot`, unless they are more or longer than what they replace. */
  private resolveWithin(pivot: Lit, maxCount: number): boolean {
    const { store, resolventEnds } = this;
    const { clauses, starts, ends } = store.occurrences;
    const maxLiterals = this.countLiterals(pivot) + this.countLiterals(pivot ^ 1);
    store.work.ticks += maxLiterals;
    resolventEnds.length = 0;
    let used = 0;
    for (let one = starts[pivot]; one < ends[pivot]; one++) {
      const mark = store.markClause(clauses[one]);
      for (let other = starts[pivot ^ 1]; other < ends[pivot ^ 1]; other++) {
        const size = this.resolve(clauses[one], clauses[other], pivot, mark, used);
        if (size === TAUTOLOGY) continue;
        used += size;
        if (size > MAX_RESOLVENT_SIZE || used > maxLiterals) return false;
        if (resolventEnds.push(used) > maxCount) return false;
      }
    }
    return true;
  }

  /** Writes a resolvent from position `from`, and returns its size. Pre: `one` is marked. */
  private resolve(one: number, other: number, pivot: Lit, mark: number, from: number): number {
    const { lits, starts, sizes, marks, work } = this.store;
    const { resolvents } = this;
    let next = from;
    work.ticks += sizes[other];
    for (let at = starts[other], end = at + sizes[other]; at < end; at++) {
      const lit = lits[at];
      if (lit === (pivot ^ 1) || marks[lit] === mark) continue;
      if (marks[lit ^ 1] === mark) return TAUTOLOGY;
      resolvents[next++] = lit;
    }
    for (let at = starts[one], end = at + sizes[one]; at < end; at++) {
      if (lits[at] !== pivot) resolvents[next++] = lits[at];
    }
    return next - from;
  }

  /** On the way back `pivot` is false, unless one of its clauses needs it. */
  private replaceClauses(pivot: Lit): void {
    const { store } = this;
    const { lits, sizes, reconstruction } = store;
    const { clauses, starts, ends } = store.occurrences;
    for (let at = starts[pivot]; at < ends[pivot]; at++) {
      const start = store.starts[clauses[at]];
      reconstruction.pushClause(pivot, lits, start, start + sizes[clauses[at]]);
      this.retire(clauses[at]);
    }
    reconstruction.pushUnit(pivot ^ 1);
    for (let at = starts[pivot ^ 1]; at < ends[pivot ^ 1]; at++) this.retire(clauses[at]);

    let from = 0;
    for (const end of this.resolventEnds) {
      store.addHard(this.resolvents, from, end);
      from = end;
    }
  }

  private retire(clause: number): void {
    const { lits, starts, sizes } = this.store;
    assert(this.store.isHard[clause], 'only hard clauses are resolved');
    for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
      const variable = lits[at] >> 1;
      if (this.isIdle[variable]) this.touched.push(variable);
      this.isIdle[variable] = 0;
    }
    this.store.remove(clause);
  }
}

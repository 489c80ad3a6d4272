/**
 * Equivalent literals. A binary hard clause (a ∨ b) is the implications ¬a → b and ¬b → a, and the
 * literals of a strongly connected component of that graph are equal in every model (Aspvall, Plass
 * and Tarjan). Each is replaced by the component's smallest.
 */
import type { Lit } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import { Substitution } from './substitution.js';
import type { Sliced } from './work.js';

export function* substituteEquivalences(store: ClauseStore): Sliced {
  if (!store.hasHard) return;
  const substitution = new Substitution(store);
  const search = new ComponentSearch(store, (component) => {
    const smallest = component.reduce((a, b) => Math.min(a, b));
    // Components come in mirrored pairs, and one of each pair does for both.
    if (smallest & 1) return;
    if (component.includes(smallest ^ 1)) {
      store.refuted = true;
      return;
    }
    for (const lit of component) if (lit !== smallest) substitution.makeEqual(lit, smallest);
    store.counters.equivalences += component.length - 1;
  });
  yield* store.work.repeat(() => search.step(), store.work.budget());
  if (!store.refuted) yield* substitution.apply();
}

const UNSEEN = 0;
const FINISHED = 2 ** 30 - 1;

/** Tarjan's algorithm, one move of the depth-first search at a time. */
class ComponentSearch {
  /** By literal: the lowest position in `open`, from 1, that it is known to reach. */
  private readonly lowest: Int32Array;
  /** By literal: where its scan of implications resumes in the occurrence lists. */
  private readonly resumeAt: Int32Array;
  /** The literals that are seen but in no component yet. */
  private readonly open: Lit[] = [];
  private readonly path: Lit[] = [];
  private nextRoot = 0;

  /** `report` gets each component of two or more literals. */
  constructor(
    private readonly store: ClauseStore,
    private readonly report: (component: Lit[]) => void,
  ) {
    this.lowest = new Int32Array(2 * store.varCount);
    this.resumeAt = new Int32Array(2 * store.varCount);
  }

  /** Says whether there is more to do. */
  step(): boolean {
    const { path, lowest } = this;
    if (path.length > 0) {
      this.advance(path[path.length - 1]);
    } else {
      if (this.nextRoot === lowest.length) return false;
      if (lowest[this.nextRoot] === UNSEEN) this.enter(this.nextRoot);
      this.nextRoot++;
    }
    return true;
  }

  private enter(lit: Lit): void {
    const { occurrences, work } = this.store;
    this.lowest[lit] = this.open.push(lit);
    this.resumeAt[lit] = occurrences.starts[lit ^ 1];
    this.path.push(lit);
    work.ticks += occurrences.count(lit ^ 1);
  }

  /** Enters the next unseen literal that `lit` implies, or else leaves `lit`. */
  private advance(lit: Lit): void {
    const { store, lowest } = this;
    const { sizes, isHard } = store;
    const { clauses, ends } = store.occurrences;
    for (let at = this.resumeAt[lit]; at < ends[lit ^ 1]; at++) {
      const clause = clauses[at];
      if (sizes[clause] !== 2 || !isHard[clause]) continue;
      const implied = store.partner(clause, lit ^ 1);
      if (lowest[implied] === UNSEEN) {
        this.resumeAt[lit] = at;
        return this.enter(implied);
      }
      if (lowest[implied] < lowest[lit]) lowest[lit] = lowest[implied];
    }
    this.leave(lit);
  }

  private leave(lit: Lit): void {
    const { lowest, open } = this;
    this.path.pop();
    const position = lowest[lit] - 1;
    if (open[position] !== lit) return;
    for (let at = position; at < open.length; at++) lowest[open[at]] = FINISHED;
    if (position === open.length - 1) open.pop();
    else this.report(open.splice(position));
  }
}

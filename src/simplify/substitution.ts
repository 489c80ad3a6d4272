import type { Lit } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

/** Images that are no literals. Like literals, the constants are negated by `^ 1`. */
const KEPT = -1;
const TRUE = -4;
const FALSE = TRUE ^ 1;

/**
 * A batch of variables to replace by constants or other literals. Each clause is rewritten once
 * for the whole batch, so a long clause that loses its literals one by one still costs linear time.
 */
export class Substitution {
  private readonly images: Int32Array;
  private readonly replaced: Lit[] = [];

  constructor(private readonly store: ClauseStore) {
    this.images = new Int32Array(2 * store.varCount).fill(KEPT);
  }

  makeTrue(lit: Lit): void {
    this.store.reconstruction.pushUnit(lit);
    this.setImage(lit, TRUE);
  }

  /** Pre: the variable of `image` is not replaced in this batch. */
  makeEqual(lit: Lit, image: Lit): void {
    this.store.reconstruction.pushClause(lit, [image ^ 1]);
    this.store.reconstruction.pushUnit(lit ^ 1);
    this.setImage(lit, image);
  }

  *apply(): Sliced {
    const { occurrences, sizes, work, clauseCount } = this.store;
    const isRewritten = new Uint8Array(clauseCount);
    yield* work.each(this.replaced, (lit) => {
      const { clauses, starts, ends } = occurrences;
      for (let at = starts[lit]; at < ends[lit]; at++) {
        const clause = clauses[at];
        work.ticks += 1 + (isRewritten[clause] ? 0 : sizes[clause]);
        if (sizes[clause] > 0 && !isRewritten[clause]) this.rewrite(clause);
        isRewritten[clause] = 1;
      }
      ends[lit] = starts[lit];
    });
  }

  private setImage(lit: Lit, image: number): void {
    this.images[lit] = image;
    this.images[lit ^ 1] = image ^ 1;
    this.replaced.push(lit, lit ^ 1);
  }

  private rewrite(clause: number): void {
    const { store, images } = this;
    const { lits, marks } = store;
    const mark = store.markClause(clause);
    const start = store.starts[clause];
    const end = start + store.sizes[clause];
    let kept = start;
    for (let at = start; at < end; at++) {
      const image = images[lits[at]];
      if (image === KEPT) {
        lits[kept++] = lits[at];
      } else if (image === TRUE || (image !== FALSE && marks[image ^ 1] === mark)) {
        return store.remove(clause);
      } else if (image !== FALSE && marks[image] !== mark) {
        marks[image] = mark;
        lits[kept++] = image;
        store.occurrences.add(image, clause);
      }
    }
    store.resize(clause, kept - start);
  }
}

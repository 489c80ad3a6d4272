import { assert } from '../shared/base/assert.js';
import type { Lit } from '../shared/problem/literals.js';
import { FALSE, KEPT, TRUE } from './row-store.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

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

  makeEqual(lit: Lit, image: Lit): void {
    assert(image < lit, 'the lower variable stays, so no row gets one of an encoding');
    this.store.reconstruction.pushClause(lit, [image ^ 1]);
    this.store.reconstruction.pushUnit(lit ^ 1);
    this.setImage(lit, image);
  }

  *apply(): Sliced {
    const { occurrences, sizes, work, clauseCount, rows } = this.store;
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
    if (rows && this.replaced.length > 0) yield* rows.substitute((lit) => this.images[lit]);
  }

  private setImage(lit: Lit, image: number): void {
    assert(this.images[lit] === KEPT, 'a variable is replaced once');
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
      assert(image < 0 || images[image] === KEPT, 'no image is itself replaced');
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

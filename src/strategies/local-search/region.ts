/**
 * Chooses the variables of a model that may change. In an encoding most variables only follow from
 * a few others, and holding them would hold everything. So a shape names the anchors: a region
 * releases some of those, holds the rest, and lets any other variable float.
 */
import { IndexSet } from '../../kernels/local/index-set.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';
import { isTrue, type Lit, type Var } from '../../shared/problem/literals.js';
import type { Solution } from './solution.js';

export interface Shape {
  /**
   * All `variables`; the true ones, which are the `choices` in most encodings of an assignment; or
   * those that satisfy `softs`.
   */
  readonly anchors: 'variables' | 'choices' | 'softs';
  /**
   * The anchors to release are found from a false soft clause, along any `clauses`, along those
   * that flipping what was reached `breaks`, or by `chance`.
   */
  readonly path: 'clauses' | 'breaks' | 'chance';
}

const SEED_SAMPLES = 4;

export class Region {
  shape: Shape = { anchors: 'variables', path: 'clauses' };
  readonly free: IndexSet;
  /** The variables that the search for anchors came to, in that order, and the anchors among them. */
  readonly reached: IndexSet;
  released = 0;
  /** What choosing it took, in literals visited. */
  work = 0;

  private model: Uint8Array = new Uint8Array(0);
  private size = 0;
  private readonly crossed: IndexSet;
  /** By variable: the last region that reached it, counted from 1. */
  private readonly reachedIn: Int32Array;
  private count = 0;
  /** By literal: 1 if a soft clause has it. */
  private readonly inSoft: Uint8Array;
  /** By hard clause: its literals that are not held false. */
  private readonly open: Int32Array;

  constructor(
    private readonly landscape: Landscape,
    private readonly random: Random,
  ) {
    const { varCount, clauseCount, hardCount, starts, lits } = landscape.problem;
    this.free = new IndexSet(varCount);
    this.reached = new IndexSet(varCount);
    this.crossed = new IndexSet(clauseCount);
    this.reachedIn = new Int32Array(varCount);
    this.open = new Int32Array(hardCount);
    this.inSoft = new Uint8Array(2 * varCount);
    for (let at = starts[hardCount]; at < starts[clauseCount]; at++) this.inSoft[lits[at]] = 1;
  }

  /** Releases `size` anchors, or all if there are fewer. */
  choose({ model, falsified }: Solution, shape: Shape, size: number): void {
    assert(falsified.size > 0, 'there is a soft clause to gain');
    const { free, reached, crossed, random } = this;
    this.model = model;
    this.shape = shape;
    this.size = size;
    this.released = this.work = 0;
    for (const set of [free, reached, crossed]) set.clear();

    this.count++;
    this.cross(this.seedFrom(falsified));
    for (let next = 0; this.released < size && reached.size < model.length; this.work++) {
      if (shape.path !== 'chance' && next < reached.size) {
        this.spreadFrom(reached.items[next++]);
        continue;
      }
      const seed = this.seedFrom(falsified);
      if (shape.path !== 'chance' && !crossed.has(seed)) this.cross(seed);
      else this.visit(random.below(model.length));
    }
    if (shape.anchors !== 'variables') return this.freeUnforced();
    for (let i = 0; i < reached.size; i++) free.add(reached.items[i]);
  }

  /** Of a few false clauses, the one that regions have left alone for longest. */
  private seedFrom(falsified: IndexSet): number {
    const { starts, lits } = this.landscape.problem;
    const lastReached = (clause: number): number => this.reachedIn[lits[starts[clause]] >> 1];
    let seed = falsified.sample(this.random);
    for (let i = 1; i < SEED_SAMPLES; i++) {
      const other = falsified.sample(this.random);
      if (lastReached(other) < lastReached(seed)) seed = other;
    }
    return seed;
  }

  private isAnchor(variable: Var): boolean {
    const { anchors } = this.shape;
    const value = this.model[variable];
    if (anchors === 'softs') return this.inSoft[2 * variable + 1 - value] === 1;
    return anchors === 'variables' || value === 1;
  }

  private visit(variable: Var): void {
    if (this.reached.has(variable)) return;
    this.reached.add(variable);
    this.reachedIn[variable] = this.count;
    if (this.isAnchor(variable)) this.released++;
  }

  /** Lists are read from a random place on, since the region may be full before their end. */
  private cross(clause: number): void {
    const { starts, lits } = this.landscape.problem;
    const length = starts[clause + 1] - starts[clause];
    const first = this.random.below(length);
    this.crossed.add(clause);
    for (let i = 0; i < length && this.released < this.size; i++) {
      this.visit(lits[starts[clause] + ((first + i) % length)] >> 1);
    }
    this.work += length;
  }

  private spreadFrom(variable: Var): void {
    const { starts, clauses } = this.landscape.occurrences;
    const takesAll = this.shape.path === 'clauses';
    const trueLit = 2 * variable + 1 - this.model[variable];
    const start = starts[takesAll ? 2 * variable : trueLit];
    const count = starts[takesAll ? 2 * variable + 2 : trueLit + 1] - start;
    const first = this.random.below(count);
    for (let i = 0; i < count && this.released < this.size; i++) {
      const clause = clauses[start + ((first + i) % count)];
      if (!this.crossed.has(clause) && (takesAll || this.mayBreak(clause))) this.cross(clause);
    }
    this.work += 2 * count;
  }

  /** Whether only variables that were reached satisfy the clause. */
  private mayBreak(clause: number): boolean {
    const { starts, lits } = this.landscape.problem;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (isTrue(this.model, lits[at]) && !this.reached.has(lits[at] >> 1)) return false;
    }
    return true;
  }

  /** Holds the anchors that were not reached, and whatever unit propagation adds to them. */
  private freeUnforced(): void {
    const { free, reached, open, model } = this;
    const { problem, occurrences } = this.landscape;
    const { varCount, hardCount, starts, lits } = problem;
    for (let clause = 0; clause < hardCount; clause++) {
      open[clause] = starts[clause + 1] - starts[clause];
    }
    const held: Var[] = [];
    for (let variable = 0; variable < varCount; variable++) {
      if (this.isAnchor(variable) && !reached.has(variable)) held.push(variable);
      else free.add(variable);
    }
    for (let variable = held.pop(); variable !== undefined; variable = held.pop()) {
      const falseLit: Lit = 2 * variable + model[variable];
      for (let i = occurrences.starts[falseLit]; i < occurrences.starts[falseLit + 1]; i++) {
        const clause = occurrences.clauses[i];
        if (clause >= hardCount || --open[clause] > 1) continue;
        let at = starts[clause];
        while (!isTrue(model, lits[at])) at++;
        if (!free.has(lits[at] >> 1)) continue;
        free.remove(lits[at] >> 1);
        held.push(lits[at] >> 1);
      }
    }
    this.work += lits.length >> 2;
  }
}

/**
 * Unit propagation that can explain its conflicts. Resolving a conflict with its reasons, latest
 * first, uses each of them once, so it is a valid sequence of max-resolution steps as it stands.
 * Unlike the CDCL kernel's, these clauses keep their identity and can be switched off one by one.
 */
import { withCapacity } from '../shared/base/arrays.js';
import { type Lit, NO_LIT } from '../shared/problem/literals.js';

export const NONE = -1;

export class Propagation {
  clauseCount = 0;
  /** Clause `c` is `lits[starts[c]]` up to `lits[starts[c + 1]]`. */
  starts = new Int32Array(1);
  lits = new Int32Array(0);
  /** By clause: 1 if it takes part. */
  enabled = new Uint8Array(0);
  /** By literal: the position in `lits` of its latest occurrence. */
  readonly firstOccurrence: Int32Array;
  /** By position in `lits`: the literal's next occurrence, its clause, and its binary partner. */
  nextOccurrence = new Int32Array(0);
  owner = new Int32Array(0);
  partner = new Int32Array(0);
  /** By literal: its latest unit clause. */
  readonly unitOf: Int32Array;
  readonly units: number[] = [];

  /** By literal. */
  readonly isTrue: Uint8Array;
  trailSize = 0;
  /** Occurrences visited. */
  work = 0;
  /** After `explain`: where its earliest reason was used, and the assumed literals it rests on. */
  earliest = 0;
  assumptions: Lit[] = [];

  private readonly trail: Int32Array;
  private readonly reasons: Int32Array;
  private propagated = 0;
  /** By variable: `stamp` if the explanation in progress needs it. */
  private readonly needed: Float64Array;
  private stamp = 0;

  constructor(varCount: number) {
    this.firstOccurrence = new Int32Array(2 * varCount).fill(NONE);
    this.unitOf = new Int32Array(2 * varCount).fill(NONE);
    this.isTrue = new Uint8Array(2 * varCount);
    this.trail = new Int32Array(varCount);
    this.reasons = new Int32Array(varCount);
    this.needed = new Float64Array(varCount);
  }

  clear(): void {
    this.undo(0);
    this.firstOccurrence.fill(NONE);
    this.unitOf.fill(NONE);
    this.units.length = this.clauseCount = 0;
  }

  /** Adds the first `size` literals as a clause, and returns its index. Pre: `size` > 0. */
  add(clause: ArrayLike<Lit>, size = clause.length): number {
    const index = this.clauseCount++;
    const start = this.starts[index];
    if (start + size > this.lits.length || index + 2 > this.starts.length) this.grow(start + size);
    const { lits, firstOccurrence, nextOccurrence, owner, partner } = this;
    for (let i = 0; i < size; i++) {
      const lit = (lits[start + i] = clause[i]);
      nextOccurrence[start + i] = firstOccurrence[lit];
      firstOccurrence[lit] = start + i;
      owner[start + i] = index;
      partner[start + i] = size === 2 ? clause[1 - i] : NO_LIT;
    }
    this.starts[index + 1] = start + size;
    this.enabled[index] = 1;
    if (size === 1) this.units.push((this.unitOf[clause[0]] = index));
    return index;
  }

  literalsOf(clause: number): Int32Array {
    return this.lits.subarray(this.starts[clause], this.starts[clause + 1]);
  }

  assign(lit: Lit, reason = NONE): void {
    this.isTrue[lit] = 1;
    this.reasons[this.trailSize] = reason;
    this.trail[this.trailSize++] = lit;
  }

  undo(trailSize: number): void {
    const { isTrue, trail } = this;
    for (let at = trailSize; at < this.trailSize; at++) isTrue[trail[at]] = 0;
    this.propagated = this.trailSize = trailSize;
  }

  /**
   * Follows one unit clause to its end before it takes the next, so that a conflict rests on few
   * of them. Returns a falsified clause, or `NONE`.
   */
  propagateUnits(): number {
    const { enabled, lits, starts, isTrue } = this;
    let conflict = this.propagate();
    for (let i = 0; i < this.units.length && conflict === NONE; i++) {
      const unit = this.units[i];
      const lit = lits[starts[unit]];
      if (enabled[unit] === 0 || isTrue[lit] === 1) continue;
      if (isTrue[lit ^ 1] === 1) return unit;
      this.assign(lit, unit);
      conflict = this.propagate();
    }
    return conflict;
  }

  /** Returns a falsified clause, or `NONE`. */
  propagate(): number {
    const { trail, isTrue, enabled, firstOccurrence, nextOccurrence, owner, partner, unitOf } =
      this;
    while (this.propagated < this.trailSize) {
      const falsified = trail[this.propagated++] ^ 1;
      for (let at = firstOccurrence[falsified]; at !== NONE; at = nextOccurrence[at]) {
        const clause = owner[at];
        this.work++;
        if (enabled[clause] === 0) continue;
        const lit = partner[at] === NO_LIT ? this.lastHope(clause) : partner[at];
        if (lit === NO_LIT || isTrue[lit] === 1) continue;
        if (isTrue[lit ^ 1] === 1) return clause;
        this.assign(lit, clause);
        const opposed = unitOf[lit ^ 1];
        if (opposed !== NONE && enabled[opposed] === 1) return opposed;
      }
    }
    return NONE;
  }

  /** The reasons, latest first, that the trail from `floor` on gives for the literals of `clauses`. */
  explain(clauses: readonly number[], floor = 0): number[] {
    const { trail, reasons, needed } = this;
    const stamp = ++this.stamp;
    const chain: number[] = [];
    this.assumptions = [];
    this.earliest = this.trailSize;
    for (const clause of clauses) this.need(clause);
    for (let at = this.trailSize - 1; at >= floor; at--) {
      if (needed[trail[at] >> 1] !== stamp) continue;
      if (reasons[at] === NONE) {
        this.assumptions.push(trail[at]);
      } else {
        chain.push(reasons[at]);
        this.need(reasons[at]);
        this.earliest = at;
      }
    }
    return chain;
  }

  private need(clause: number): void {
    const { lits, starts, needed, stamp } = this;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) needed[lits[at] >> 1] = stamp;
  }

  /** The only literal that is not false, a false one if all are, or `NO_LIT` if two are not. */
  private lastHope(clause: number): Lit {
    const { lits, starts, isTrue } = this;
    let hope = NO_LIT;
    for (let at = starts[clause], end = starts[clause + 1]; at < end; at++) {
      if (isTrue[lits[at] ^ 1] === 1) continue;
      if (hope !== NO_LIT) return NO_LIT;
      hope = lits[at];
    }
    return hope === NO_LIT ? lits[starts[clause]] : hope;
  }

  private grow(literalCount: number): void {
    this.starts = withCapacity(this.starts, this.clauseCount + 1);
    this.enabled = withCapacity(this.enabled, this.starts.length);
    this.lits = withCapacity(this.lits, literalCount);
    this.nextOccurrence = withCapacity(this.nextOccurrence, this.lits.length);
    this.owner = withCapacity(this.owner, this.lits.length);
    this.partner = withCapacity(this.partner, this.lits.length);
  }
}

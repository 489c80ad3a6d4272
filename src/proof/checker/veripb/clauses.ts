/** The constraints that are clauses, which most are, propagated with two watched literals. */
import { withCapacity } from '../../../shared/base/arrays.js';
import { InputError } from '../../../shared/base/errors.js';
import type { Lit } from '../../../shared/problem/literals.js';
import { FALSE, type Trail, TRUE } from './trail.js';

// A clause in the arena. The first two literals are watched.
const SIZE = 0;
const ID = 1;
const LITS = 2;

const DELETED = 0;
const ABSENT = 0;
const FIRST_CLAUSE = 1;
const MAX_WORDS = 2 ** 31 - 1;
/** A compaction walks every watch list, so it waits for this much garbage for each. */
const GARBAGE_PER_LIST = 2;

export class Clauses {
  private arena = new Int32Array(0);
  private end = FIRST_CLAUSE;
  private garbage = 0;
  /** By constraint number. */
  private places = new Int32Array(0);
  /** By literal: pairs of a clause that watches it and another literal of that clause. */
  private readonly watches: number[][] = [];
  private watchSizes = new Int32Array(0);
  /** The trail is propagated up to here. */
  private head = 0;

  constructor(private readonly trail: Trail) {}

  addVariable(): void {
    this.watchSizes = withCapacity(this.watchSizes, this.watches.push([], []));
  }

  /** Sets its literal if the clause is a unit. Returns false if it is falsified. */
  add(id: number, lits: readonly Lit[]): boolean {
    const clause = this.end;
    this.end += LITS + lits.length;
    if (this.end > MAX_WORDS) throw new InputError('a proof may hold 2^31 literals at a time');
    const arena = (this.arena = withCapacity(this.arena, this.end));
    this.places = withCapacity(this.places, id + 1);
    this.places[id] = clause;
    arena[clause + SIZE] = lits.length;
    arena[clause + ID] = id;

    const { values } = this.trail;
    let front = clause + LITS;
    let back = this.end;
    for (const lit of lits) arena[values[lit] === FALSE ? --back : front++] = lit;
    this.watch(clause);
    const open = front - clause - LITS;
    return open > 1 || (open === 1 && this.trail.assign(arena[clause + LITS]));
  }

  literalsOf(id: number): Lit[] | undefined {
    const clause = this.places[id] ?? ABSENT;
    if (clause === ABSENT) return undefined;
    const lits: Lit[] = [];
    for (let at = clause + LITS; at < this.next(clause); at++) lits.push(this.arena[at]);
    return lits;
  }

  /** Says whether there was such a clause. */
  delete(id: number): boolean {
    const clause = this.places[id] ?? ABSENT;
    if (clause === ABSENT) return false;
    this.places[id] = ABSENT;
    this.arena[clause + ID] = DELETED;
    this.garbage += this.next(clause) - clause;
    if (this.garbage > this.end / 4 + GARBAGE_PER_LIST * this.watches.length) this.compact();
    return true;
  }

  /** Returns false at a conflict. */
  propagate(): boolean {
    const { trail } = this;
    while (this.head < trail.size) if (!this.visit(trail.lits[this.head++] ^ 1)) return false;
    return true;
  }

  undo(size: number): void {
    this.head = Math.min(this.head, size);
  }

  private visit(falsified: Lit): boolean {
    const { arena, trail, watchSizes } = this;
    const { values } = trail;
    const list = this.watches[falsified];
    const size = watchSizes[falsified];
    let kept = 0;
    let holds = true;
    for (let at = 0; at < size; at += 2) {
      const clause = list[at];
      let other = list[at + 1];
      if (holds && values[other] !== TRUE) {
        if (arena[clause + ID] === DELETED) continue;
        const first = clause + LITS;
        other = arena[first] ^ arena[first + 1] ^ falsified;
        if (values[other] !== TRUE) {
          const end = first + arena[clause + SIZE];
          let free = first + 2;
          while (free < end && values[arena[free]] === FALSE) free++;
          if (free < end) {
            arena[first] = other;
            arena[first + 1] = arena[free];
            arena[free] = falsified;
            this.addWatch(arena[first + 1], clause, other);
            continue;
          }
          holds = trail.assign(other);
        }
      }
      list[kept++] = clause;
      list[kept++] = other;
    }
    watchSizes[falsified] = kept;
    return holds;
  }

  private next(clause: number): number {
    return clause + LITS + this.arena[clause + SIZE];
  }

  private watch(clause: number): void {
    const { arena } = this;
    if (arena[clause + SIZE] < 2) return;
    this.addWatch(arena[clause + LITS], clause, arena[clause + LITS + 1]);
    this.addWatch(arena[clause + LITS + 1], clause, arena[clause + LITS]);
  }

  private addWatch(lit: Lit, clause: number, other: Lit): void {
    const list = this.watches[lit];
    const size = this.watchSizes[lit];
    list[size] = clause;
    list[size + 1] = other;
    this.watchSizes[lit] = size + 2;
  }

  private compact(): void {
    const { arena, end } = this;
    this.watchSizes.fill(0);
    this.end = FIRST_CLAUSE;
    this.garbage = 0;
    for (let clause = FIRST_CLAUSE, next; clause < end; clause = next) {
      next = this.next(clause);
      if (arena[clause + ID] === DELETED) continue;
      this.places[arena[clause + ID]] = this.end;
      arena.copyWithin(this.end, clause, next);
      this.watch(this.end);
      this.end += next - clause;
    }
  }
}

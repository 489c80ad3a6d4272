/** The records of the lookahead. They point straight at each other, so a hot loop needs no base. */

/** The values of two literals have a positive sum exactly if one is false and neither is true. */
export const UNSET: i8 = 0;
export const FALSE: i8 = 1;
export const TRUE: i8 = -1;
/** Added to that sum for a clause with no spare weight, it hides the clause from propagation. */
export const MUTED: i8 = -2;

const FIRST_LIST_LENGTH: usize = 8;
const POINTER = 4;
const FIRST_LITERAL: usize = 28;

/** Its literals follow it in memory. */
@unmanaged
export class Clause {
  /** The weight that no inconsistent subset of this node has used. */
  spare: f64;
  /** The weight for the subtree. */
  weight: f64;
  size: i32;
  /** The host's number for it, or `CREATED`. */
  id: i32;
  /** `MUTED` or 0. */
  muting: i8;
  inSubset: bool;
  changed: bool;
  isLemma: bool;

  @inline static bytes(size: i32): usize {
    return (FIRST_LITERAL + POINTER * size + 7) & ~7;
  }

  @inline static create(address: usize, id: i32, size: i32, weight: f64): Clause {
    const clause = changetype<Clause>(address);
    clause.spare = clause.weight = weight;
    clause.size = size;
    clause.id = id;
    clause.muting = 0;
    clause.inSubset = clause.changed = clause.isLemma = false;
    return clause;
  }

  @inline at(index: i32): Literal {
    return load<Literal>(changetype<usize>(this) + POINTER * index, FIRST_LITERAL);
  }

  @inline put(index: i32, lit: Literal): void {
    store<Literal>(changetype<usize>(this) + POINTER * index, lit, FIRST_LITERAL);
  }

  @inline besides(lit: Literal): Literal {
    assert(
      this.size === 2 && (this.at(0) === lit || this.at(1) === lit),
      'a link holds its literal',
    );
    return select<Literal>(this.at(1), this.at(0), this.at(0) === lit);
  }

  /** Changes the spare weight, for this node only. */
  @inline addSpare(change: f64): void {
    const spare = this.spare + change;
    assert(isFinite(change) && spare >= 0, 'no weight is used twice');
    const muting = select<i8>(0, MUTED, spare > 0);
    if (this.size === 2) {
      const revived = (muting - this.muting) >> 1;
      this.at(0).binaryCount += revived;
      this.at(1).binaryCount += revived;
    }
    this.spare = spare;
    this.muting = muting;
  }

  /** Whether every clause that this reason stands for has at least `weight` to spare. */
  @inline carries(weight: f64): bool {
    return this.isLemma ? changetype<Lemma>(this).supportCarries(weight) : this.spare >= weight;
  }
}

/**
 * The clause that a refuted probe proves. It has no weight of its own: `id` counts the clauses that
 * it follows from, and they are stored after its literals.
 */
@unmanaged
export class Lemma extends Clause {
  @inline get supportSize(): i32 {
    return this.id;
  }

  @inline support(index: i32): Clause {
    return this.at(this.size + index);
  }

  supportCarries(weight: f64): bool {
    for (let i = 0; i < this.supportSize; i++) if (this.support(i).spare < weight) return false;
    return true;
  }
}

/** A literal is also its own unit clause. */
@unmanaged
export class Literal extends Clause {
  /** The one literal of that clause. */
  itself: Literal;
  negation: Literal;
  value: i8;
  marked: bool;
  /** While true: the clause that implied it, which is `NONE` for a probe. */
  reason: Clause;
  /** While true: the length of the trail when the propagation that reached it began. */
  origin: i32;
  /** Its occurrence list, and the end of the room for that. */
  first: Occurrence;
  end: Occurrence;
  limit: Occurrence;
  /** The binary clauses with spare weight that hold it. */
  binaryCount: i32;
  /** The last round of probing in which it was seen not to fail. */
  safeRound: i32;
  /** Its place among the unit clauses, or -1. */
  unitRank: i32;
  /** As a premise of the current subset: a clause that needs it, and whether others do too. */
  user: Clause;
  isShared: bool;
  sortKey: i32;
  /** For branching: the weight of its clauses, and how much it hurts to be left with it. */
  score: f64;
  pressure: f64;

  @inline get listBytes(): usize {
    return changetype<usize>(this.end) - changetype<usize>(this.first);
  }

  @inline enlist(clause: Clause, other: Literal, third: Literal): void {
    if (this.end === this.limit) this.growList();
    const occurrence = this.end;
    this.end = occurrence.next;
    occurrence.other = other;
    occurrence.third = third;
    occurrence.clause = clause;
  }

  @inline makeTrue(reason: Clause, origin: i32): void {
    assert(this.value === UNSET, 'a literal is propagated once');
    this.value = TRUE;
    this.negation.value = FALSE;
    this.reason = reason;
    this.origin = origin;
  }

  private growList(): void {
    const used = this.listBytes;
    const room: usize = 2 * used + FIRST_LIST_LENGTH * offsetof<Occurrence>();
    const first = heap.alloc(room);
    memory.copy(first, changetype<usize>(this.first), used);
    this.first = changetype<Occurrence>(first);
    this.end = changetype<Occurrence>(first + used);
    this.limit = changetype<Occurrence>(first + room);
  }
}

/**
 * A clause in the list of one literal, with two of its other literals. Unless the sum of their
 * values is positive, the clause cannot be unit. A binary clause's `third` is always false.
 */
@unmanaged
export class Occurrence {
  other: Literal;
  third: Literal;
  clause: Clause;

  @inline get next(): Occurrence {
    return changetype<Occurrence>(changetype<usize>(this) + offsetof<Occurrence>());
  }
}

/** No literal, and no clause. */
export const NONE = changetype<Literal>(0);

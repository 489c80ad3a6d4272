/**
 * For each literal, three packed lists of the clauses that hold it: binary, ternary and longer.
 * An entry carries the clause's other literals, so propagating over short clauses reads one run of
 * memory and never the clauses themselves. Entries come and go in constant time, in no fixed order.
 */
import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import type { Lit } from '../../shared/problem/literals.js';

/** The list of `lit` for a kind of clause is number `LISTS_PER_LIT * lit + kind`. */
export const BINARY = 0;
export const TERNARY = 1;
export const LONG = 2;
export const LISTS_PER_LIT = 3;

/** The words of an entry. `OTHER` is set in binary and ternary lists, `THIRD` in ternary ones. */
export const OTHER = 0;
export const THIRD = 1;
export const CLAUSE = 2;
const SLOT = 3;
export const ENTRY_WORDS = 4;

const FIRST_CAPACITY = 4 * ENTRY_WORDS;

export class Occurrences {
  /** A list is `entries[starts[list]]` up to `entries[ends[list]]`. `add` may replace the array. */
  entries: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;

  private readonly limits: Int32Array;
  /** By slot, the caller's number for one literal of one clause: where its entry is. */
  private places: Int32Array;
  private used = 0;

  constructor(varCount: number, slotCount: number) {
    const listCount = 2 * varCount * LISTS_PER_LIT;
    this.starts = new Int32Array(listCount);
    this.ends = new Int32Array(listCount);
    this.limits = new Int32Array(listCount);
    this.places = new Int32Array(slotCount);
    this.entries = new Int32Array(2 * ENTRY_WORDS * slotCount);
  }

  count(lit: Lit, kind: number): number {
    const list = LISTS_PER_LIT * lit + kind;
    return (this.ends[list] - this.starts[list]) >> 2;
  }

  reserveSlots(slotCount: number): void {
    this.places = withCapacity(this.places, slotCount);
  }

  add(list: number, slot: number, clause: number, other: Lit, third: Lit): void {
    const { ends } = this;
    if (ends[list] === this.limits[list]) this.relocate(list);
    const { entries } = this;
    const at = ends[list];
    ends[list] = at + ENTRY_WORDS;
    entries[at + OTHER] = other;
    entries[at + THIRD] = third;
    entries[at + CLAUSE] = clause;
    entries[at + SLOT] = slot;
    this.places[slot] = at;
  }

  /** Moves the list's last entry into the place of the one for `slot`. */
  remove(list: number, slot: number): void {
    const { entries, ends, places } = this;
    const at = places[slot];
    const last = ends[list] - ENTRY_WORDS;
    assert(at >= this.starts[list] && at <= last, 'an entry is in the list of its literal');
    const movedSlot = entries[last + SLOT];
    ends[list] = last;
    entries[at + OTHER] = entries[last + OTHER];
    entries[at + THIRD] = entries[last + THIRD];
    entries[at + CLAUSE] = entries[last + CLAUSE];
    entries[at + SLOT] = movedSlot;
    places[movedSlot] = at;
  }

  /** Doubles a full list. The holes left behind add up to less than the list itself. */
  private relocate(list: number): void {
    const { starts, ends, places, used } = this;
    const length = ends[list] - starts[list];
    this.used += Math.max(FIRST_CAPACITY, 2 * length);
    const entries = (this.entries = withCapacity(this.entries, this.used));
    entries.copyWithin(used, starts[list], ends[list]);
    starts[list] = used;
    ends[list] = used + length;
    this.limits[list] = this.used;
    for (let at = used; at < used + length; at += ENTRY_WORDS) places[entries[at + SLOT]] = at;
  }
}

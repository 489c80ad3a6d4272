import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { CoreList } from './core-list.js';

export const END_OF_LIST = -1;
/** The unlock level of a core that is still locked. */
const LOCKED = 2 ** 29;
/** As a level for `loan`: the literal is falsified now, so even a locked core may overflow. */
export const NOW = LOCKED + 1;

/**
 * Which cores hold each literal, and how close the assumptions have come to unlocking them.
 * A membership is a position in the `members` of the core list.
 */
export class Locks {
  /** By literal, then by membership: linked lists. */
  readonly firsts: Int32Array;
  nexts = new Int32Array(0);
  /** By membership: the core. */
  owners = new Int32Array(0);

  /** In the order in which that happened. */
  unlocked = new Int32Array(0);
  unlockedCount = 0;

  /** By core: how much of its weight is not yet falsified. */
  private deficits = new Float64Array(0);
  /** By core: the level that brought its deficit to 0, or `LOCKED`. */
  private unlockLevels = new Int32Array(0);
  /** By literal: the last round in which it was counted as falsified. */
  private readonly countedIn: Float64Array;
  private round = 0;
  private indexedCount = 0;

  constructor(varCapacity: number) {
    this.firsts = new Int32Array(2 * varCapacity).fill(END_OF_LIST);
    this.countedIn = new Float64Array(2 * varCapacity);
  }

  /** Starts a round: takes in the new cores, and counts nothing as falsified. */
  lockAll(cores: CoreList): void {
    const { count, weights } = cores;
    this.index(cores);
    if (count > this.deficits.length) {
      this.deficits = withCapacity(this.deficits, count);
      this.unlockLevels = withCapacity(this.unlockLevels, count);
      this.unlocked = withCapacity(this.unlocked, count);
    }
    const { deficits, unlockLevels } = this;
    for (let core = 0; core < count; core++) {
      deficits[core] = weights[core];
      unlockLevels[core] = LOCKED;
    }
    this.unlockedCount = 0;
    this.round++;
  }

  /** Forgets the cores. */
  clear({ members, memberEnd }: CoreList): void {
    for (let at = 0; at < memberEnd; at++) this.firsts[members[at]] = END_OF_LIST;
    this.indexedCount = 0;
  }

  /** What a core adds to the cost of losing a member, given what the levels below `level` falsify. */
  loan({ weights, shares }: CoreList, membership: number, level: number): number {
    const core = this.owners[membership];
    if (weights[core] === 0 || this.unlockLevels[core] >= level) return 0;
    return Math.max(0, shares[membership] - this.deficits[core]);
  }

  /** Whether falsifying `lit` costs one of its cores more than that core's weight. */
  overflows(cores: CoreList, lit: Lit): boolean {
    for (let at = this.firsts[lit]; at !== END_OF_LIST; at = this.nexts[at]) {
      if (this.loan(cores, at, NOW) > 0) return true;
    }
    return false;
  }

  /** Notes that `level` has falsified `lit`. */
  count(cores: CoreList, lit: Lit, level: number): void {
    assert(!this.overflows(cores, lit), 'a core pays for a counted literal in full');
    const { weights, shares } = cores;
    const { deficits, nexts, owners } = this;
    this.countedIn[lit] = this.round;
    for (let at = this.firsts[lit]; at !== END_OF_LIST; at = nexts[at]) {
      const core = owners[at];
      if (weights[core] === 0) continue;
      deficits[core] -= shares[at];
      if (deficits[core] > 0) continue;
      this.unlockLevels[core] = level;
      this.unlocked[this.unlockedCount++] = core;
    }
  }

  isCounted(lit: Lit): boolean {
    return this.countedIn[lit] === this.round;
  }

  private index({ count, members, memberStarts, memberEnd }: CoreList): void {
    if (memberEnd > this.nexts.length) {
      this.nexts = withCapacity(this.nexts, memberEnd);
      this.owners = withCapacity(this.owners, memberEnd);
    }
    const { firsts, nexts, owners } = this;
    for (let core = this.indexedCount; core < count; core++) {
      for (let at = memberStarts[core]; at < memberStarts[core + 1]; at++) {
        nexts[at] = firsts[members[at]];
        owners[at] = core;
        firsts[members[at]] = at;
      }
    }
    this.indexedCount = count;
  }
}

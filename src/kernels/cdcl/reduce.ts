/**
 * Forgets learnt clauses, in three tiers by LBD (Oh). The first stays for good, and the second
 * survives two reductions after each use. Of all the other clauses, the worse ones go.
 */
import { CHECKED } from '../../shared/base/assert.js';
import {
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LBD_SHIFT,
  LEARNT,
  LITS,
  SIZE,
  USED,
  USED_EARLIER,
} from './assembly/layout.js';
import { BYTES_PER_VARIABLE, type CdclCounters, type CdclOptions } from './options.js';
import type { Solver } from './solver.js';

const FORGOTTEN_SHARE = 0.75;
/** A reduction reads the whole arena, so a large one waits for a conflict per this many words. */
const WORDS_PER_CONFLICT = 256;
const MIN_TEMPORARY_WORDS = 1 << 20;
/** When the problem alone fills the budget, the search must still get on between reductions. */
const MIN_CONFLICTS_UNDER_PRESSURE = 200;
/** Candidates are ranked by LBD and then by size, each cut off at these. */
const LBD_RANKS = 64;
const SIZE_RANKS = 64;

export class Reducer {
  private reductions = 0;
  private lastReduction = 0;
  private interval: number;

  constructor(
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
    private readonly memoryBudget: number,
  ) {
    this.interval = options.reduceInterval;
  }

  /** Says whether it compacted the arena. */
  reduceIfDue(): boolean {
    const { solver, options } = this;
    const { clauses, conflicts, varCount } = solver;
    const elapsed = conflicts - this.lastReduction;
    const overBudget =
      elapsed >= MIN_CONFLICTS_UNDER_PRESSURE &&
      clauses.bytes() + BYTES_PER_VARIABLE * varCount > this.memoryBudget;

    if (overBudget || elapsed >= Math.max(this.interval, clauses.arenaEnd / WORDS_PER_CONFLICT)) {
      if (overBudget || options.reduceLearnts) this.forgetWorst(overBudget);
      this.lastReduction = conflicts;
      this.interval = Math.ceil(options.reduceInterval * Math.sqrt(++this.reductions));
    } else if (clauses.temporaryWords < Math.max(MIN_TEMPORARY_WORDS, clauses.arenaEnd >> 1)) {
      return false;
    }
    if (CHECKED) clauses.checkWatches(varCount);
    solver.maintenance.compact();
    if (overBudget) this.counters.memoryReductions++;
    return true;
  }

  /** Tells the hook of the learnt clauses that the coming compaction is sure to drop. */
  reportForgotten(): void {
    const { clauses, trail, onForgotten } = this.solver;
    if (!onForgotten) return;
    const { arena, arenaEnd } = clauses;
    const reasons = new Set<number>();
    for (let at = trail.rootSize(); at < trail.size; at++) {
      reasons.add(trail.reasons[trail.lits[at] >> 1]);
    }
    for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = clauses.next(clause)) {
      const isForgotten = (arena[clause + FLAGS] & (LEARNT | GARBAGE)) === (LEARNT | GARBAGE);
      if (!isForgotten || reasons.has(clause)) continue;
      onForgotten(arena.subarray(clause + LITS, clauses.next(clause)));
    }
  }

  /** Marks clauses as garbage. Under memory pressure, neither tier nor use protects any. */
  private forgetWorst(underPressure: boolean): void {
    const { clauses } = this.solver;
    const { arena, arenaEnd } = clauses;
    const { tier1Lbd, tier2Lbd } = this.options;
    const candidates: number[] = [];
    const rankSizes = new Int32Array(LBD_RANKS * SIZE_RANKS);
    for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = clauses.next(clause)) {
      const flags = arena[clause + FLAGS];
      if ((flags & (LEARNT | GARBAGE)) !== LEARNT) continue;
      arena[clause + FLAGS] = flags & ~(flags & USED ? USED : USED_EARLIER);
      const lbd = flags >> LBD_SHIFT;
      const shielded = lbd <= tier1Lbd || (lbd <= tier2Lbd && flags & (USED | USED_EARLIER));
      if (shielded && !underPressure) continue;
      candidates.push(clause);
      rankSizes[rankOf(arena, clause)]++;
    }

    // Find the rank at which the quota runs out; within it, the oldest clauses go.
    let quota = Math.floor(FORGOTTEN_SHARE * candidates.length);
    this.counters.forgottenClauses += quota;
    let cutoff = rankSizes.length - 1;
    while (quota > rankSizes[cutoff]) quota -= rankSizes[cutoff--];
    for (const clause of candidates) {
      const rank = rankOf(arena, clause);
      if (rank > cutoff || (rank === cutoff && quota-- > 0)) arena[clause + FLAGS] |= GARBAGE;
    }
  }
}

function rankOf(arena: Int32Array, clause: number): number {
  const lbd = Math.min(arena[clause + FLAGS] >> LBD_SHIFT, LBD_RANKS - 1);
  return lbd * SIZE_RANKS + Math.min(arena[clause + SIZE] >> 2, SIZE_RANKS - 1);
}

/**
 * WalkSAT (Selman, Kautz and Cohen) on the hard clauses, with next to no set-up. On a large formula,
 * indexing every literal takes longer than the flips to a first model. So each clause is only listed
 * under one variable that satisfies it, and what a flip would break is worked out when it is asked.
 */
import { inSlices } from '../../kernels/local/occurrences.js';
import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';
import { nextFalsified } from '../../shared/problem/formula.js';
import type { Assignment, Var } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';

const NO_CLAUSE = -1;
const NO_VAR = -1;
/** The chance of a random flip where each one breaks a clause. */
const NOISE = 0.4;

/** Each hard clause is in one list: that of a variable that satisfies it, or the queue. */
export class Repair {
  readonly values: Assignment;
  flips = 0;
  /** The length of the queue, which holds every false clause and some that are true again. */
  queued = 0;
  /** By variable, and by clause: the links of the lists. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private queueHead = NO_CLAUSE;
  private queueTail = NO_CLAUSE;
  private work = 0;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    this.values = new Uint8Array(problem.varCount);
    this.first = new Int32Array(problem.varCount).fill(NO_CLAUSE);
    this.next = new Int32Array(problem.hardCount);
  }

  /** Starts from the sign that each variable has more often. */
  *start(): Generator<void, void, void> {
    const { varCount, clauseCount, hardCount, starts, lits } = this.problem;
    // A byte each keeps the votes in the cache. One that would overflow is not counted.
    const votes = new Int8Array(varCount);
    yield* inSlices(0, clauseCount, (from, to) => {
      for (let at = starts[from], end = starts[to]; at < end; at++) {
        const vote = votes[lits[at] >> 1] + 1 - 2 * (lits[at] & 1);
        if (vote === (vote << 24) >> 24) votes[lits[at] >> 1] = vote;
      }
    });
    for (let v = 0; v < varCount; v++) this.values[v] = votes[v] > 0 ? 1 : 0;
    yield* inSlices(0, hardCount, (from, to) => {
      for (let clause = from; clause < to; clause++) {
        if (!this.list(clause, NO_VAR)) this.enqueue(clause);
      }
    });
  }

  /** Flips until it has visited about `budget` literals, or `values` is a model. */
  run(budget: number): void {
    for (this.work = 0; this.work < budget && this.queued > 0; this.queued--) {
      const clause = this.queueHead;
      this.queueHead = this.next[clause];
      if (this.list(clause, NO_VAR)) continue;
      const variable = this.choose(clause);
      this.flip(variable);
      this.link(clause, variable);
    }
    assert(
      this.queued > 0 || nextFalsified(this.problem, this.values, 0) >= this.problem.hardCount,
      'every false clause is in the queue',
    );
  }

  /** The first flip that breaks nothing, or else mostly the one that breaks least. */
  private choose(clause: number): Var {
    const { starts, lits } = this.problem;
    const start = starts[clause];
    const length = starts[clause + 1] - start;
    const offset = this.random.below(length);
    let best = NO_VAR;
    let fewest = Infinity;
    for (let i = 0; i < length; i++) {
      const variable = lits[start + ((offset + i) % length)] >> 1;
      const breaks = this.relieve(variable);
      if (breaks === 0) return variable;
      if (breaks >= fewest) continue;
      best = variable;
      fewest = breaks;
    }
    return this.random.chance(NOISE) ? lits[start + offset] >> 1 : best;
  }

  /** Hands on the clauses of `variable` that another satisfies too, and counts the rest. */
  private relieve(variable: Var): number {
    let clause = this.first[variable];
    let kept = 0;
    this.first[variable] = NO_CLAUSE;
    while (clause !== NO_CLAUSE) {
      const following = this.next[clause];
      if (!this.list(clause, variable)) {
        this.link(clause, variable);
        kept++;
      }
      clause = following;
    }
    return kept;
  }

  /** Its clauses go to the queue, since they may now be false. */
  private flip(variable: Var): void {
    this.values[variable] ^= 1;
    this.flips++;
    for (let clause = this.first[variable]; clause !== NO_CLAUSE;) {
      const following = this.next[clause];
      this.enqueue(clause);
      clause = following;
    }
    this.first[variable] = NO_CLAUSE;
  }

  /** Lists `clause` under a variable other than `except` that satisfies it, if there is one. */
  private list(clause: number, except: Var): boolean {
    const { starts, lits } = this.problem;
    const end = starts[clause + 1];
    this.work += end - starts[clause];
    for (let at = starts[clause]; at < end; at++) {
      const variable = lits[at] >> 1;
      if (this.values[variable] === (lits[at] & 1) || variable === except) continue;
      this.link(clause, variable);
      return true;
    }
    return false;
  }

  private link(clause: number, variable: Var): void {
    this.next[clause] = this.first[variable];
    this.first[variable] = clause;
  }

  private enqueue(clause: number): void {
    this.next[clause] = NO_CLAUSE;
    if (this.queueHead === NO_CLAUSE) this.queueHead = clause;
    else this.next[this.queueTail] = clause;
    this.queueTail = clause;
    this.queued++;
  }
}

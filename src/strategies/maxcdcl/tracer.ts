/**
 * Follows a lookahead's implication graph backwards. Each path ends either in an assumption, which
 * joins the core, or in a literal of the node's own trail, which joins the core's reason.
 */
import { type ClauseRef, LITS, SIZE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { NO_REASON, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { CoreList } from './core-list.js';
import type { Context } from './options.js';

export class Tracer {
  /** The levels above this one hold assumptions. */
  nodeLevel = 0;
  /** The assumptions reached since the last `finish`. */
  readonly assumptions: Int32Array;
  assumptionCount = 0;

  /** False literals, a queue of which the first `followed` are done. */
  private readonly met: Int32Array;
  private metCount = 0;
  private followed = 0;
  private readonly seen: Uint8Array;

  constructor(
    private readonly solver: Solver,
    varCapacity: number,
    private readonly context: Context,
  ) {
    this.assumptions = new Int32Array(varCapacity + 1);
    this.met = new Int32Array(varCapacity);
    this.seen = new Uint8Array(varCapacity);
  }

  /** Starts on a falsified soft literal or, if that is `NO_LIT`, on a falsified clause. */
  start(falsified: Lit, conflict: ClauseRef): void {
    if (falsified === NO_LIT) this.meetClause(conflict);
    else this.meet(falsified);
  }

  /** Pre: `lit` is false. */
  meet(lit: Lit): void {
    if (this.seen[lit >> 1] !== 0) return;
    this.seen[lit >> 1] = 1;
    this.met[this.metCount++] = lit;
  }

  private meetClause(clause: ClauseRef): void {
    const { arena } = this.solver.clauses;
    const { seen, met } = this;
    const end = clause + LITS + arena[clause + SIZE];
    let { metCount } = this;
    for (let at = clause + LITS; at < end; at++) {
      const lit = arena[at];
      if (seen[lit >> 1] !== 0) continue;
      seen[lit >> 1] = 1;
      met[metCount++] = lit;
    }
    this.metCount = metCount;
  }

  /** Follows all that was met to its ends, adding the reasons to the open core of `cores`. */
  follow(cores: CoreList): void {
    const { met, nodeLevel } = this;
    const { levels, reasons } = this.solver.trail;
    for (let at = this.followed; at < this.metCount; at++) {
      const lit = met[at];
      const level = levels[lit >> 1];
      if (level <= nodeLevel) {
        if (level > 0) cores.addReason(lit);
        continue;
      }
      const reason = reasons[lit >> 1];
      if (reason === NO_REASON) this.assumptions[this.assumptionCount++] = lit ^ 1;
      else if (reason < 0) this.meet(~reason);
      else this.meetClause(reason);
    }
    this.followed = this.metCount;
  }

  /** Puts `falsified`, unless it is `NO_LIT`, after the assumptions, and counts them all. */
  listSuspects(falsified: Lit): number {
    this.assumptions[this.assumptionCount] = falsified;
    return this.assumptionCount + (falsified === NO_LIT ? 0 : 1);
  }

  /** Ends a core. */
  finish(): void {
    const { seen, met, metCount } = this;
    for (let at = 0; at < metCount; at++) seen[met[at] >> 1] = 0;
    this.reward(met, 0, metCount);
    this.metCount = this.followed = this.assumptionCount = 0;
  }

  /**
   * A core is only part of a conflict to come, so the variables behind it get part of a bump, if
   * the node leaves them free.
   */
  reward(lits: Int32Array, start: number, end: number): void {
    const { solver, nodeLevel } = this;
    const { branching } = solver;
    const { values, levels } = solver.trail;
    const { options, counters } = this.context;
    solver.charge(end - start);
    if (options.coreBump === 0 || !branching.byActivity) return;
    for (let at = start; at < end; at++) {
      const variable = lits[at] >> 1;
      if (values[lits[at]] !== UNASSIGNED && levels[variable] <= nodeLevel) continue;
      branching.bump(variable, options.coreBump);
      counters.coreBumps++;
    }
  }
}

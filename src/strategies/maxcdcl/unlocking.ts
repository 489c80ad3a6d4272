/**
 * The second pass of a lookahead (Li, Li, Coll, Habet and Manyà). Once the assumptions have
 * falsified a core's whole weight, losing any other of its members costs extra. So these are
 * unlocked: they may be assumed, and falsifying one is a conflict.
 */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Ledger } from './ledger.js';
import { END_OF_LIST, Locks } from './locks.js';
import { Merger } from './merger.js';
import type { Objective } from './objective.js';
import type { Tracer } from './tracer.js';

export class Unlocking {
  private readonly locks: Locks;
  private readonly merger: Merger;
  /** The free soft literals that the first pass left with weight. */
  private readonly unspent: Int32Array;
  private unspentCount = 0;
  /** The locks know of the trail before this index. */
  private scanned = 0;
  /** The levels up to this one assume only literals with remaining weight. */
  private unspentLevel = 0;

  constructor(
    private readonly solver: Solver,
    objective: Objective,
    private readonly ledger: Ledger,
    private readonly tracer: Tracer,
  ) {
    this.locks = new Locks(objective.varCapacity);
    this.merger = new Merger(solver.trail, objective, ledger, tracer, this.locks);
    this.unspent = new Int32Array(objective.lits.length);
  }

  /** Pre: the first pass has run to its end, and left its assumptions on the trail. */
  run(gap: number, workLimit: number): void {
    const { solver, ledger } = this;
    this.listUnspent();
    if (this.unspentCount === 0) return;
    this.unspentLevel = solver.trail.level;
    while (ledger.total < gap && solver.work <= workLimit) if (!this.findCore()) break;
    this.locks.clear(ledger.cores);
  }

  private listUnspent(): void {
    const { unspent } = this;
    const { remaining } = this.ledger;
    const { lits, size } = this.solver.trail;
    let count = 0;
    for (let at = this.nodeSize(); at < size; at++) {
      if (remaining[lits[at]] > 0) unspent[count++] = lits[at];
    }
    this.unspentCount = count;
  }

  private nodeSize(): number {
    const { level, levelEnds, size } = this.solver.trail;
    const { nodeLevel } = this.tracer;
    return level > nodeLevel ? levelEnds[nodeLevel] : size;
  }

  /** Assumes the literals with remaining weight, then the unlocked ones, up to a conflict. */
  private findCore(): boolean {
    const { solver, locks, unspent } = this;
    const { trail } = solver;
    const { values } = trail;
    const { remaining, cores } = this.ledger;
    locks.lockAll(cores);
    this.scanned = this.nodeSize();
    solver.charge((cores.memberEnd + this.unspentCount + trail.size - this.scanned) >> 2);
    if (this.settle(NO_CLAUSE)) return true;

    for (let i = 0; i < this.unspentCount; i++) {
      const lit = unspent[i];
      if (values[lit] !== UNASSIGNED || remaining[lit] === 0) continue;
      if (this.assume(lit)) return true;
      this.unspentLevel = trail.level;
    }
    for (let i = 0; i < locks.unlockedCount; i++) {
      const core = locks.unlocked[i];
      for (let at = cores.memberStarts[core]; at < cores.memberStarts[core + 1]; at++) {
        const lit = cores.members[at];
        if (values[lit] === UNASSIGNED && this.assume(lit)) return true;
      }
    }
    return false;
  }

  /** Says whether that revealed a core. */
  private assume(lit: Lit): boolean {
    const { solver } = this;
    const { trail } = solver;
    trail.decide(lit);
    while (trail.head < trail.size) if (this.settle(solver.propagateLayer())) return true;
    return false;
  }

  /** Counts the newly falsified members, and says whether they or `conflict` made a core. */
  private settle(conflict: ClauseRef): boolean {
    const { locks } = this;
    const { firsts } = locks;
    const { lits, levels, size } = this.solver.trail;
    const { remaining, cores } = this.ledger;
    for (let at = this.scanned; at < size; at++) {
      const lit = lits[at] ^ 1;
      if (firsts[lit] === END_OF_LIST && remaining[lit] === 0) continue;
      if (remaining[lit] > 0 || locks.overflows(cores, lit)) {
        this.recordCore(lit, NO_CLAUSE);
        return true;
      }
      locks.count(cores, lit, levels[lit >> 1]);
    }
    this.scanned = size;
    if (conflict !== NO_CLAUSE) this.recordCore(NO_LIT, conflict);
    return conflict !== NO_CLAUSE;
  }

  /** Afterwards it takes back the core's assumptions, and all that were on loan. */
  private recordCore(falsified: Lit, conflict: ClauseRef): void {
    const { tracer } = this;
    const { trail } = this.solver;
    tracer.start(falsified, conflict);
    this.merger.merge(falsified);
    for (let i = 0; i < tracer.assumptionCount; i++) {
      const level = trail.levels[tracer.assumptions[i] >> 1];
      this.unspentLevel = Math.min(this.unspentLevel, level - 1);
    }
    tracer.finish();
    trail.undo(this.unspentLevel);
  }
}

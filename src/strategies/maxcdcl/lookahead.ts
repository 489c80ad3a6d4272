/**
 * The lower bound of MaxCDCL (Li, Xu, Coll, Manyà, Habet and He). Free soft literals are assumed
 * until propagation falsifies a clause or another soft literal. The assumptions behind that form a
 * local core: one of them is false in every model below the node.
 */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { Ledger } from './ledger.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';
import { Tracer } from './tracer.js';
import { Unlocking } from './unlocking.js';

/** A lookahead that is cut short still gives a bound, and this keeps it from blocking the thread. */
const MAX_WORK = 2_000_000;

export class Lookahead {
  readonly ledger: Ledger;
  /** The soft literals, those that were lately in a core first. */
  private order: Int32Array;
  private spareOrder: Int32Array;
  private readonly isMoved: Uint8Array;
  /** The previous cores that were not kept. */
  private readonly retries: Int32Array;
  /** By assumption level: where in its queue the assumption stands. */
  private readonly queuePositions: Int32Array;
  /** The previous cores before this index were found without unlocking. */
  private firstPassCount = 0;
  private workLimit = 0;

  private readonly tracer: Tracer;
  private readonly unlocking: Unlocking;

  constructor(
    private readonly solver: Solver,
    objective: Objective,
    private readonly context: Context,
  ) {
    const { lits, varCapacity } = objective;
    this.ledger = new Ledger(objective);
    this.order = lits.slice();
    this.spareOrder = lits.slice();
    this.isMoved = new Uint8Array(varCapacity);
    this.retries = new Int32Array(lits.length);
    this.queuePositions = new Int32Array(varCapacity + 1);
    this.tracer = new Tracer(solver, varCapacity, context);
    this.unlocking = new Unlocking(solver, objective, this.ledger, this.tracer);
  }

  /** Fills the ledger with cores, and says whether their weight reached `gap`. */
  run(gap: number): boolean {
    const { solver, ledger, tracer } = this;
    const { options, counters } = this.context;
    const nodeSize = solver.trail.size;
    assert(solver.trail.head === nodeSize, 'a lookahead starts from a propagated trail');
    tracer.nodeLevel = solver.trail.level;
    this.workLimit = solver.work + MAX_WORK;
    ledger.reset();
    this.retryCores(this.keepCores(gap), gap);
    this.assumeAll(this.order, 0, this.order.length, gap);
    this.firstPassCount = ledger.cores.count;
    if (options.lookaheadPhases && ledger.total < gap) this.savePhases(nodeSize);
    if (options.unlocking && ledger.total > 0 && ledger.total < gap) {
      counters.unlockings++;
      this.unlocking.run(gap, this.workLimit);
      counters.unlockedCores += ledger.cores.count - this.firstPassCount;
      if (ledger.total >= gap) counters.unlockingPrunes++;
    }
    solver.trail.undo(tracer.nodeLevel);
    assert(solver.trail.size === nodeSize, 'a lookahead leaves the trail as it was');
    if (options.coreOrdering) this.moveMembersToFront();
    solver.charge((this.order.length + ledger.cores.memberEnd) >> 2);
    return ledger.total >= gap;
  }

  /** Takes over the previous cores that still stand. Lists the others, and returns their count. */
  private keepCores(gap: number): number {
    const { ledger } = this;
    const { previous, cores } = ledger;
    const { members, memberStarts, reasons, reasonStarts } = previous;
    let retryCount = 0;
    for (let core = 0; core < this.firstPassCount && ledger.total < gap; core++) {
      if (!this.canKeep(core)) {
        this.retries[retryCount++] = core;
        continue;
      }
      for (let at = reasonStarts[core]; at < reasonStarts[core + 1]; at++) {
        cores.addReason(reasons[at]);
      }
      ledger.lock(members, memberStarts[core], memberStarts[core + 1]);
      this.tracer.reward(members, memberStarts[core], memberStarts[core + 1]);
      this.context.counters.keptCores++;
    }
    return retryCount;
  }

  /** A large core is found afresh even if it stands, since it may have become smaller. */
  private canKeep(core: number): boolean {
    const { previous, remaining } = this.ledger;
    const { members, memberStarts, reasons, reasonStarts } = previous;
    const { values } = this.solver.trail;
    const end = memberStarts[core + 1];
    if (end - memberStarts[core] > this.context.options.keptCoreSize) return false;
    for (let at = memberStarts[core]; at < end; at++) {
      if (values[members[at]] !== UNASSIGNED || remaining[members[at]] === 0) return false;
    }
    for (let at = reasonStarts[core]; at < reasonStarts[core + 1]; at++) {
      if (values[reasons[at]] !== FALSE) return false;
    }
    return true;
  }

  private retryCores(retryCount: number, gap: number): void {
    const { options, counters } = this.context;
    if (!options.coreOrdering) return;
    const { ledger, retries } = this;
    const { members, memberStarts } = ledger.previous;
    for (let i = 0; i < retryCount && ledger.total < gap; i++) {
      this.assumeAll(members, memberStarts[retries[i]], memberStarts[retries[i] + 1], gap);
      this.solver.trail.undo(this.tracer.nodeLevel);
      counters.retriedCores++;
    }
  }

  /**
   * Assumes the literals `queue[start..end)` that are free and have weight left. After a core, only
   * the assumptions from the first that it drained are taken back.
   */
  private assumeAll(queue: Int32Array, start: number, end: number, gap: number): void {
    const { solver, ledger, queuePositions } = this;
    const { trail } = solver;
    const { values } = trail;
    const { remaining } = ledger;
    if (ledger.total >= gap || solver.work > this.workLimit) return;
    for (let at = start; at < end; at++) {
      const lit = queue[at];
      if (values[lit] !== UNASSIGNED || remaining[lit] === 0) continue;
      queuePositions[trail.level] = at;
      const level = this.assume(lit, gap);
      if (ledger.total >= gap || solver.work > this.workLimit) return;
      if (level === trail.level) continue;
      trail.undo(level);
      at = queuePositions[level] - 1;
    }
  }

  /** Records the cores that assuming `lit` reveals. Returns how many levels may stay. */
  private assume(lit: Lit, gap: number): number {
    const { solver, ledger } = this;
    const { trail } = solver;
    const { remaining } = ledger;
    trail.decide(lit);
    const { lits, level } = trail;
    for (let at = trail.size; trail.head < trail.size;) {
      const conflict = solver.propagateLayer();
      for (const { size } = trail; at < size; at++) {
        if (remaining[lits[at] ^ 1] === 0) continue;
        const keptLevel = this.recordCore(lits[at] ^ 1, NO_CLAUSE);
        if (keptLevel < level || ledger.total >= gap) return keptLevel;
      }
      if (conflict !== NO_CLAUSE) return this.recordCore(NO_LIT, conflict);
    }
    return level;
  }

  /** Returns the level below the first assumption that the core left without weight. */
  private recordCore(falsified: Lit, conflict: ClauseRef): number {
    const { tracer, ledger } = this;
    const { trail } = this.solver;
    tracer.start(falsified, conflict);
    tracer.follow(ledger.cores);

    const { assumptions, assumptionCount } = tracer;
    ledger.lock(assumptions, 0, tracer.listSuspects(falsified));
    let level = trail.level;
    for (let i = 0; i < assumptionCount; i++) {
      const lit = assumptions[i];
      if (ledger.remaining[lit] === 0) level = Math.min(level, trail.levels[lit >> 1] - 1);
    }
    tracer.finish();
    this.context.counters.cores++;
    return level;
  }

  /** The assumptions that stand at the end of the first pass are a good start for a model. */
  private savePhases(nodeSize: number): void {
    const { trail, branching } = this.solver;
    for (let at = nodeSize; at < trail.size; at++) branching.phases.save(trail.lits[at]);
    this.context.counters.savedPhases++;
  }

  private moveMembersToFront(): void {
    const { order, spareOrder, isMoved } = this;
    const { members, memberStarts } = this.ledger.cores;
    let count = 0;
    for (let at = 0; at < memberStarts[this.firstPassCount]; at++) {
      const lit = members[at];
      if (isMoved[lit >> 1] === 0) spareOrder[count++] = lit;
      isMoved[lit >> 1] = 1;
    }
    for (let at = 0; at < order.length; at++) {
      const lit = order[at];
      if (isMoved[lit >> 1] === 0) spareOrder[count++] = lit;
      isMoved[lit >> 1] = 0;
    }
    this.order = spareOrder;
    this.spareOrder = order;
  }
}

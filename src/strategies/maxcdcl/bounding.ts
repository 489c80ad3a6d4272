/** What the bound says about one node: a soft conflict, some forced literals, or nothing. */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import { BoundProof } from './certify.js';
import type { CoreList } from './core-list.js';
import { Explainer } from './explainer.js';
import { Lookahead } from './lookahead.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';
import { Pacing } from './pacing.js';
import { Probing } from './probing.js';

/**
 * Both checks take the `gap` from the node's cost up to the bound, and the literal that `guard`s a
 * trial bound. They return a falsified clause or `NO_CLAUSE`, and may assign literals.
 */
export class Bounding {
  readonly lookahead: Lookahead;
  readonly probing: Probing;
  readonly pacing: Pacing;
  readonly proof: BoundProof | undefined;
  private readonly explainer: Explainer;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly context: Context,
  ) {
    this.lookahead = new Lookahead(solver, objective, context);
    this.probing = new Probing(context.options, context.random);
    this.pacing = new Pacing(context);
    this.proof = solver.proof && new BoundProof(solver.proof, solver.trail);
    this.explainer = new Explainer(solver, objective, this.proof);
  }

  checkCost(gap: number, guard: Lit): ClauseRef {
    if (gap <= 0) return this.prune(undefined, -gap, guard);
    const { objective } = this;
    const { lits, weights, settledCount } = objective;
    if (!this.context.options.hardening) return NO_CLAUSE;
    if (settledCount < lits.length && weights[lits[settledCount]] >= gap) {
      objective.settledCount = this.harden(weights, undefined, gap, guard);
    }
    return NO_CLAUSE;
  }

  checkCores(gap: number, guard: Lit): ClauseRef {
    const { options, counters } = this.context;
    if (!options.lookahead || !this.pacing.looksAhead || gap === Infinity) return NO_CLAUSE;
    if (!this.probing.isWorthTrying(gap)) {
      counters.skippedLookaheads++;
      return NO_CLAUSE;
    }
    counters.lookaheads++;
    const prunes = this.lookahead.run(gap);
    this.probing.record(gap, prunes);

    const { cores, total, remaining } = this.lookahead.ledger;
    if (prunes) {
      counters.prunes++;
      this.pacing.notePrune();
      return this.prune(cores, total - gap, guard);
    }
    if (options.failedLiterals) this.falsifyFailedLiterals(cores);
    if (options.hardening) this.harden(remaining, cores, gap - total, guard);
    return NO_CLAUSE;
  }

  private prune(cores: CoreList | undefined, surplus: number, guard: Lit): ClauseRef {
    const conflict = this.explainer.explain(cores, surplus, guard);
    assert(this.admitsWitness(this.explainer.clause), 'a soft conflict admits the witness');
    return conflict;
  }

  /** The witness has no value for a variable that this engine added, so such a literal may hold. */
  private admitsWitness(reason: Int32Array, ...implied: Lit[]): boolean {
    const { witness } = this.context.bounds;
    if (!witness) return true;
    const clause = [...reason, ...implied];
    return clause.some((lit) => lit >> 1 >= witness.values.length) || witness.admitsClause(clause);
  }

  /**
   * Satisfies the free soft literals whose `penalties` reach `gap`. Returns the index of the first
   * literal that is too light for that.
   */
  private harden(
    penalties: Float64Array,
    cores: CoreList | undefined,
    gap: number,
    guard: Lit,
  ): number {
    const { trail } = this.solver;
    const { values } = trail;
    const { lits, weights, settledCount } = this.objective;
    let end = settledCount;
    let least = Infinity;
    for (; end < lits.length && weights[lits[end]] >= gap; end++) {
      const lit = lits[end];
      if (values[lit] !== UNASSIGNED || penalties[lit] < gap) continue;
      least = Math.min(least, penalties[lit]);
    }
    this.solver.charge((end - settledCount) >> 2);
    if (least === Infinity) return end;

    const reason = this.explainer.explain(cores, least - gap, guard);
    const sizeBefore = trail.size;
    for (let at = settledCount; at < end; at++) {
      const lit = lits[at];
      if (values[lit] !== UNASSIGNED || penalties[lit] < gap) continue;
      assert(this.admitsWitness(this.explainer.clause, lit), 'hardening admits the witness');
      trail.assign(lit, reason);
    }
    this.context.counters.hardened += trail.size - sizeBefore;
    return end;
  }

  private falsifyFailedLiterals(cores: CoreList): void {
    const { trail, clauses } = this.solver;
    const { members, memberStarts, reasons, reasonStarts } = cores;
    for (let core = 0; core < cores.count; core++) {
      const lit = members[memberStarts[core]];
      const isSingle = memberStarts[core + 1] === memberStarts[core] + 1;
      if (!isSingle || trail.values[lit] !== UNASSIGNED) continue;
      const reason = reasons.subarray(reasonStarts[core], reasonStarts[core + 1]);
      assert(this.admitsWitness(reason, lit ^ 1), 'a failed literal admits the witness');
      this.proof?.keepCore(cores, core);
      trail.assign(lit ^ 1, clauses.addTemporary(reason, reason.length));
      this.context.counters.failedLiterals++;
    }
  }
}

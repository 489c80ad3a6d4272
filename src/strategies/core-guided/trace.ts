/**
 * A SAT solver that remembers how it derived each clause that rests on a soft one. Every soft clause
 * has a selector that is only ever assumed, so a clause rests on just those whose selectors it holds.
 * A clause without a selector is hard, and needs no history.
 */
import { type ClauseRef, LITS, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { CdclOptions } from '../../kernels/cdcl/options.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { SolverSetup } from '../../kernels/cdcl/solver.js';
import { FALSE, NO_REASON, TRUE } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';

export interface SoftClause {
  readonly lits: readonly Lit[];
  readonly selector: Lit;
  weight: bigint;
}

/** `left` holds the pivot, and `right` its negation. */
export interface Resolvent {
  readonly left: Line;
  readonly right: Line;
  readonly pivot: Lit;
  /** The steps of its derivation, unfolded to a tree. */
  readonly length: number;
}

/** A line of a resolution proof. Its literals are those of the solver, but for the selectors. */
export type Line = SoftClause | Resolvent | { readonly lits: readonly Lit[] };

/** These change clauses outside conflict analysis, where the trace could not follow. */
const PLAIN_LEARNING = {
  vivifyEffort: 0,
  equivalences: false,
  subsume: false,
  eliminate: false,
} satisfies Partial<CdclOptions>;
/** Past this many recorded steps the trace starts afresh, and older clauses have no history. */
const MAX_RECORDED_STEPS = 1 << 20;
const WORK_PER_STEP = 20;

export class TracingSolver extends SatSolver {
  /** By selector. */
  readonly softs = new Map<Lit, SoftClause>();
  /** By the literals of a learnt clause that level 0 leaves open. */
  private history = new Map<string, { clause: readonly Lit[]; line: Line }>();
  private rootSizeOfKeys = 0;
  private recordedSteps = 0;

  /** Derivations of more than `maxLength` steps are not kept. */
  constructor(
    varCount: number,
    { options, counters, memoryBudget = Infinity }: SolverSetup,
    private readonly maxLength: number,
  ) {
    super(varCount, { options: { ...options, ...PLAIN_LEARNING }, counters, memoryBudget });
  }

  override learnFrom(conflict: ClauseRef): void {
    if (this.maxLength === 0) return super.learnFrom(conflict);
    const falsified = this.litsOf(conflict);
    // The solver reports the clause before it jumps back, while the reasons still stand.
    this.onLearnt = (lits) => this.record([...lits], falsified);
    super.learnFrom(conflict);
    this.onLearnt = undefined;
  }

  /** The refutation behind the last core, unless it is too long. */
  refutation(): Line | undefined {
    const { trail, core } = this;
    if (this.maxLength === 0 || core.length < 2 || !this.returnToRoot()) return undefined;
    if (core.some((selector) => trail.values[selector] === FALSE)) return undefined;
    trail.decide(core[0]);
    for (const selector of core.slice(1)) trail.assign(selector, NO_REASON);
    const conflict = this.propagate();
    const guards = new Set(core.map((selector) => selector ^ 1));
    const line = conflict === NO_CLAUSE ? undefined : this.derive(guards, this.litsOf(conflict));
    trail.undo(0);
    return line;
  }

  private record(clause: readonly Lit[], falsified: readonly Lit[]): void {
    if (!clause.some((lit) => this.softs.has(lit ^ 1))) return;
    if (this.recordedSteps > MAX_RECORDED_STEPS) {
      this.history.clear();
      this.recordedSteps = 0;
    }
    const line = this.derive(new Set(clause), falsified);
    if (line) this.history.set(this.keyOf(clause), { clause, line });
  }

  /** Resolves `falsified` with the reasons of the trail until only literals of `goal` are left. */
  private derive(goal: ReadonlySet<Lit>, falsified: readonly Lit[]): Line | undefined {
    const pivotsOf = (clause: readonly Lit[]): Lit[] =>
      clause.filter(
        (lit) => !goal.has(lit) && this.trail.values[lit] === FALSE && this.isOpen(lit),
      );
    // A literal is resolved once all the clauses that bring it in have been, so only once.
    const awaited = new Map(pivotsOf(falsified).map((lit) => [lit, 1]));
    for (const pivot of awaited.keys()) {
      this.charge(WORK_PER_STEP);
      if (awaited.size > this.maxLength) return undefined;
      for (const lit of pivotsOf(this.reasonFor(pivot ^ 1))) {
        awaited.set(lit, (awaited.get(lit) ?? 0) + 1);
      }
    }
    const ready: Lit[] = [];
    const bringIn = (clause: readonly Lit[]): Line | undefined => {
      for (const lit of pivotsOf(clause)) {
        awaited.set(lit, awaited.get(lit)! - 1);
        if (awaited.get(lit) === 0) ready.push(lit);
      }
      return this.lineOf(clause);
    };

    let left = bringIn(falsified);
    for (const pivot of ready) {
      const right = bringIn(this.reasonFor(pivot ^ 1));
      if (!left || !right) return undefined;
      const length = lengthOf(left) + lengthOf(right) + 1;
      if (length > this.maxLength) return undefined;
      left = { left, right, pivot, length };
      this.recordedSteps++;
    }
    return left;
  }

  private lineOf(clause: readonly Lit[]): Line | undefined {
    const open = clause.filter((lit) => this.isOpen(lit));
    const guards = open.filter((lit) => this.softs.has(lit ^ 1));
    if (guards.length === 0) return { lits: open };
    const soft = this.softs.get(guards[0] ^ 1)!;
    const key = this.keyOf(open);
    if (guards.length === 1 && key === this.keyOf([...soft.lits, guards[0]])) return soft;
    this.refreshKeys();
    return this.history.get(key)?.line;
  }

  /** The solver drops the literals and clauses that level 0 decides, and the keys follow it. */
  private refreshKeys(): void {
    const { trail } = this;
    if (trail.rootSize() === this.rootSizeOfKeys) return;
    this.rootSizeOfKeys = trail.rootSize();
    this.charge(WORK_PER_STEP * this.history.size);
    const live = [...this.history.values()].filter(({ clause }) =>
      clause.every((lit) => trail.rootValue(lit) !== TRUE),
    );
    this.history = new Map(live.map((entry) => [this.keyOf(entry.clause), entry]));
  }

  private keyOf(clause: readonly Lit[]): string {
    return Int32Array.from(clause.filter((lit) => this.isOpen(lit)))
      .sort()
      .join();
  }

  private isOpen(lit: Lit): boolean {
    return this.trail.rootValue(lit) !== FALSE;
  }

  private reasonFor(lit: Lit): Lit[] {
    const reason = this.trail.reasons[lit >> 1];
    assert(reason !== NO_REASON, 'a derivation resolves no decision away');
    return reason < 0 ? [lit, ~reason] : this.litsOf(reason);
  }

  private litsOf(clause: ClauseRef): Lit[] {
    return [...this.clauses.arena.subarray(clause + LITS, this.clauses.next(clause))];
  }
}

export const lengthOf = (line: Line): number => ('pivot' in line ? line.length : 0);

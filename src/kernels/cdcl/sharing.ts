/** Trades learnt clauses and cores with the solvers on other threads. */
import {
  type ClauseExchange,
  CORE_LBD,
  MAX_SHARED_SIZE,
} from '../../shared/board/clause-exchange.js';
import type { Formation } from '../../shared/board/team.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { CdclCounters, CdclOptions } from './options.js';
import { DuplicateFilter, VolumeCap } from './share-filters.js';
import type { Solver } from './solver.js';

export class Sharing {
  /**
   * Must be false from the moment the solver is given a clause or a reason that some model better
   * than the shared upper bound breaks, however it is extended to the solver's own variables.
   */
  exporting = true;
  /** Hears of each core that arrives. `lits` is valid only during the call. */
  onCore: ((lits: Int32Array) => void) | undefined = undefined;
  /** The level 0 literals before this index have been dealt with. */
  private sentUnits = 0;
  private readonly cap: VolumeCap;
  private readonly seen: DuplicateFilter | undefined;
  /** Of the solver's team; 0 without one. */
  private tag = 0;

  /** Only the first `sharedVarCount` variables mean the same in every solver. */
  constructor(
    private readonly exchange: ClauseExchange | undefined,
    private readonly sharedVarCount: number,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {
    this.cap = new VolumeCap(options, exchange?.threads ?? 1);
    if (exchange && options.filterDuplicates) this.seen = new DuplicateFilter();
  }

  /** From now on, the clauses over all other variables are traded within the team. */
  join({ tag }: Formation): void {
    this.tag = tag;
  }

  /** Sends a clause that is sound to share, if it is good enough. Units wait for `trade`. */
  offer(lits: Int32Array, size: number, lbd: number): void {
    if (size < 2 || !this.cap.considers(size, lbd)) return;
    const tag = this.tagFor(lits, 0, size);
    if (tag === undefined) return;
    if (!this.cap.admits(size)) this.counters.cappedClauses++;
    else if (this.isNew(lits, size)) this.send(lits, 0, size, lbd, tag);
  }

  /** Sends the clause of a core that has been shrunk, to those who know its variables. */
  offerCore(clause: readonly Lit[]): void {
    if (this.exchange) this.sendAnyway(Int32Array.from(clause), 0, clause.length, CORE_LBD);
  }

  /** Sends the clause of a core that a team is waiting for. Nobody is to pay for it yet. */
  offerAnswer(core: readonly Lit[]): void {
    const clause = Int32Array.from(core, (lit) => lit ^ 1);
    this.sendAnyway(clause, 0, clause.length, 1);
  }

  /** Sends the new units, and adds what the others sent. The solver may backtrack for that. */
  trade(solver: Solver): void {
    const { exchange, tag } = this;
    if (!exchange) return;
    const { trail } = solver;
    this.cap.refill(solver.work);
    for (; this.sentUnits < trail.rootSize(); this.sentUnits++) {
      this.sendAnyway(trail.lits, this.sentUnits, 1, 0);
    }
    for (let size = exchange.receive(tag); size > 0; size = exchange.receive(tag)) {
      this.take(exchange, size, solver);
    }
    this.sentUnits = trail.rootSize();
  }

  private take({ received, receivedLbd }: ClauseExchange, size: number, solver: Solver): void {
    // A follower may not have read that far in the journal.
    for (let i = 0; i < size; i++) if (received[i] >> 1 >= solver.varCount) return;
    if (receivedLbd === CORE_LBD) this.onCore?.(received.subarray(0, size));
    else if (!this.isNew(received, size)) return;
    this.counters.importedClauses++;
    // It has to prove its use here, so it does not enter the tier that is kept for good.
    solver.addLearnt(received, size, Math.max(receivedLbd, this.options.tier1Lbd + 1));
  }

  private isNew(lits: Int32Array, size: number): boolean {
    const isNew = this.seen?.add(lits, size) ?? true;
    if (!isNew) this.counters.duplicateClauses++;
    return isNew;
  }

  /** 0 if every solver can read the clause, the team's tag if that can, and else undefined. */
  private tagFor(lits: Int32Array, start: number, size: number): number | undefined {
    if (!this.exchange || !this.exporting || this.options.shareLbd === 0) return undefined;
    for (let i = 0; i < size; i++) {
      if (lits[start + i] >> 1 >= this.sharedVarCount) return this.tag || undefined;
    }
    return 0;
  }

  private sendAnyway(lits: Int32Array, start: number, size: number, lbd: number): void {
    const tag = this.tagFor(lits, start, size);
    if (tag !== undefined && size > 0 && size <= MAX_SHARED_SIZE)
      this.send(lits, start, size, lbd, tag);
  }

  private send(lits: Int32Array, start: number, size: number, lbd: number, tag: number): void {
    this.exchange!.send(lits, start, size, lbd, tag);
    this.counters.exportedClauses++;
    if (tag !== 0) this.counters.teamClauses++;
  }
}

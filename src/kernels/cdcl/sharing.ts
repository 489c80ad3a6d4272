/** Trades short and low-LBD clauses with the solvers on other threads. */
import {
  type ClauseExchange,
  CORE_LBD,
  MAX_SHARED_SIZE,
} from '../../shared/board/clause-exchange.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { CdclCounters, CdclOptions } from './options.js';
import type { Solver } from './solver.js';

const MAX_LEARNT_SIZE = 32;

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

  /** Only the first `sharedVarCount` variables mean the same in every solver. */
  constructor(
    private readonly exchange: ClauseExchange | undefined,
    private readonly sharedVarCount: number,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {}

  /** Sends a clause that is sound to share, if it is good enough. Units wait for `trade`. */
  offer(lits: Int32Array, size: number, lbd: number): void {
    if (size < 2 || size > MAX_LEARNT_SIZE) return;
    if (size === 2 || lbd <= this.options.shareLbd) this.send(lits, 0, size, lbd);
  }

  /** Sends the clause of a core, if the others know its variables. */
  offerCore(clause: readonly Lit[]): void {
    if (this.exchange) this.send(Int32Array.from(clause), 0, clause.length, CORE_LBD);
  }

  /** Sends the new units, and adds what the others sent. The solver may backtrack for that. */
  trade(solver: Solver): void {
    const { exchange } = this;
    if (!exchange) return;
    const { trail } = solver;
    for (; this.sentUnits < trail.rootSize(); this.sentUnits++) {
      this.send(trail.lits, this.sentUnits, 1, 0);
    }
    for (let size = exchange.receive(); size > 0; size = exchange.receive()) {
      this.counters.importedClauses++;
      if (exchange.receivedLbd === CORE_LBD) this.onCore?.(exchange.received.subarray(0, size));
      // It has to prove its use here, so it does not enter the tier that is kept for good.
      const lbd = Math.max(exchange.receivedLbd, this.options.tier1Lbd + 1);
      solver.addLearnt(exchange.received, size, lbd, 0);
    }
    this.sentUnits = trail.rootSize();
  }

  private send(lits: Int32Array, start: number, size: number, lbd: number): void {
    if (!this.exchange || !this.exporting || this.options.shareLbd === 0) return;
    if (size > MAX_SHARED_SIZE) return;
    for (let i = 0; i < size; i++) if (lits[start + i] >> 1 >= this.sharedVarCount) return;
    this.exchange.send(lits, start, size, lbd);
    this.counters.exportedClauses++;
  }
}

import {
  announceChange,
  type Board,
  CHANGES,
  isStopped,
  LOWER,
  PROVER,
  requestStop,
  UNBOUNDED,
  UPPER,
} from './board.js';
import { assert, CHECKED } from '../base/assert.js';
import { InternalError } from '../base/errors.js';
import type { Assignment } from '../problem/literals.js';
import { costOf, type Problem } from '../problem/problem.js';
import { Witness } from './witness.js';

/** One task's view of the shared bounds and of the best model. */
export class Bounds {
  /** The cost of the best model as of the last `poll`; `Infinity` while there is none. */
  upper = Infinity;
  lower = 0;
  /** The same bounds in full precision; `UNBOUNDED` stands for `Infinity`. */
  exactUpper = UNBOUNDED;
  exactLower = 0n;
  /** How often this task has moved either bound. */
  contributions = 0;
  /** For the scheduler: the best lower bound that it has claimed, and what its models have saved. */
  ownLower = 0;
  ownSavings = 0;
  /** Only in the checked build, and only if a test has given one. */
  readonly witness: Witness | undefined;

  private readonly signals: Int32Array;
  private seenChanges = -1;

  /** No two threads may use the same `writer` number. */
  constructor(
    private readonly board: Board,
    private readonly problem: Problem,
    private readonly writer: number,
    private readonly task: number,
  ) {
    this.signals = board.signals;
    if (CHECKED && board.witness) this.witness = new Witness(board, problem, board.witness);
    this.poll();
  }

  /** For a call that cannot yield, and so has to end by itself when the run does. */
  get isStopped(): boolean {
    return isStopped(this.board);
  }

  /** Brings the fields up to date, and says whether the board has moved. Cheap enough per node. */
  poll(): boolean {
    const changes = Atomics.load(this.signals, CHANGES);
    if (changes === this.seenChanges) return false;
    this.seenChanges = changes;
    this.reread();
    return true;
  }

  /**
   * Evaluates `model`, publishes it if it beats the best, and says whether it did. It takes time
   * linear in the problem. Values past the problem's variables are ignored.
   */
  offerModel(model: Assignment): boolean {
    const cost = costOf(this.problem, model);
    if (cost === undefined)
      throw new InternalError('an engine offered a model that breaks a hard clause');
    const upper = Atomics.load(this.board.bounds, UPPER);
    const improves = cost < upper;
    assert(!this.witness || cost >= this.witness.cost, 'no model beats the witness');
    if (improves) {
      if (upper < UNBOUNDED) this.ownSavings += Number(upper - cost);
      this.writeModel(model, cost);
      this.tighten(UPPER, cost);
      this.announce();
    }
    this.reread();
    return improves;
  }

  /**
   * Claims that every model better than the best one costs at least `bound`. Such a bound is worth
   * no more than the upper bound that it may rest on, so it is cut down to that.
   */
  raiseLower(bound: number | bigint): void {
    const claimed = bound === Infinity ? UNBOUNDED : BigInt(bound);
    assert(this.witness?.admitsLowerBound(claimed) ?? true, 'a lower bound admits the witness');
    const upper = Atomics.load(this.board.bounds, UPPER);
    const lower = claimed < upper ? claimed : upper;
    this.ownLower = Math.max(this.ownLower, Number(lower));
    if (lower > Atomics.load(this.board.bounds, LOWER)) {
      Atomics.store(this.signals, PROVER, this.task);
      this.tighten(LOWER, lower);
      this.announce();
    }
    this.reread();
  }

  /** Copies the best model to the start of `into`; undefined while there is none. */
  readBestModel(into: Assignment): { cost: bigint; author: number } | undefined {
    const { bounds, modelCosts, modelAuthors } = this.board;
    for (;;) {
      const cost = Atomics.load(bounds, UPPER);
      if (cost === UNBOUNDED) return undefined;
      for (let slot = 0; slot < modelCosts.length; slot++) {
        if (Atomics.load(modelCosts, slot) !== cost) continue;
        into.set(this.slotValues(slot));
        const author = modelAuthors[slot];
        // A slot never holds the same cost twice, so an unchanged cost means an untorn copy.
        // The exchange changes nothing; unlike a load, it cannot be moved before the copy.
        if (Atomics.compareExchange(modelCosts, slot, cost, cost) === cost) return { cost, author };
      }
    }
  }

  /** Overwrites the worse of this writer's two slots, so dying here loses no published model. */
  private writeModel(model: Assignment, cost: bigint): void {
    const { modelCosts, modelAuthors } = this.board;
    const first = 2 * this.writer;
    const slot = modelCosts[first] >= modelCosts[first + 1] ? first : first + 1;
    Atomics.exchange(modelCosts, slot, UNBOUNDED);
    this.slotValues(slot).set(model.subarray(0, this.problem.varCount));
    modelAuthors[slot] = this.task;
    Atomics.store(modelCosts, slot, cost);
  }

  private slotValues(slot: number): Uint8Array {
    const { varCount } = this.problem;
    return this.board.models.subarray(slot * varCount, (slot + 1) * varCount);
  }

  private tighten(which: typeof UPPER | typeof LOWER, value: bigint): void {
    const { bounds } = this.board;
    for (;;) {
      const current = Atomics.load(bounds, which);
      if (which === UPPER ? current <= value : current >= value) return;
      if (Atomics.compareExchange(bounds, which, current, value) === current) return;
    }
  }

  private announce(): void {
    this.contributions++;
    this.reread();
    if (this.exactLower >= this.exactUpper) requestStop(this.board);
    else announceChange(this.board);
  }

  private reread(): void {
    this.exactLower = Atomics.load(this.board.bounds, LOWER);
    this.exactUpper = Atomics.load(this.board.bounds, UPPER);
    this.lower = this.exactLower === UNBOUNDED ? Infinity : Number(this.exactLower);
    this.upper = this.exactUpper === UNBOUNDED ? Infinity : Number(this.exactUpper);
  }
}

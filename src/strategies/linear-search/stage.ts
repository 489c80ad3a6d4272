/**
 * Minimises the objective in whole units: each weight is divided by the unit and rounded down. A
 * model whose rounded cost is n costs at least n units, so every bound that is refuted here raises
 * the lower bound, and the upper bound puts a ceiling on the rounded cost.
 */
import type { SoftLiterals } from '../../kernels/cdcl/load.js';
import type { Answer } from '../../kernels/cdcl/sat-solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { assert } from '../../shared/base/assert.js';
import { greatest, least, sumOf } from '../../shared/base/bigints.js';
import { isTrue, type Lit } from '../../shared/problem/literals.js';
import type { Caller } from './caller.js';
import { buildCircuit, type Circuit } from './circuit.js';
import type { Context } from './engine.js';

const FIRST_ROUND_CONFLICTS = 2000;
const ROUND_GROWTH = 1.2;
const NARROW_GAP = 20;

export class Stage {
  /** No model that beats the best one has a rounded cost below this. */
  floor = 0n;
  /** The least rounded cost of the models that this stage has found. */
  private reached: bigint;
  /** By the negation of a soft literal, heaviest first. */
  private readonly weights = new Map<Lit, bigint>();
  private readonly total: bigint;
  private circuit: Circuit | undefined;
  /** How far above the floor the next probe goes. */
  private stride = 0n;
  private readonly asserted = new Set<Lit>();

  constructor(
    private readonly caller: Caller,
    private readonly objective: SoftLiterals,
    private readonly unit: bigint,
    private readonly context: Context,
  ) {
    for (const [lit, weight] of objective.weights) {
      if (weight >= unit) this.weights.set(lit ^ 1, weight / unit);
    }
    this.total = sumOf([...this.weights.values()]);
    this.reached = this.total + 1n;
  }

  /** No model that beats the best one has a rounded cost above this; -1 if there is no such model. */
  get ceiling(): bigint {
    const room = this.context.bounds.exactUpper - 1n - this.objective.offset;
    return room < 0n ? -1n : least(room / this.unit, this.total);
  }

  /**
   * Returns once the floor is the least rounded cost, or is above the ceiling; or else after
   * `rounds` calls have run out of conflicts.
   */
  *minimise(rounds: number): Slices {
    const { options, bounds, replica } = this.context;
    for (let round = 0, misses = 0; this.floor <= this.target && round < rounds;) {
      const conflicts = FIRST_ROUND_CONFLICTS * ROUND_GROWTH ** round;
      const bound = this.target - share(this.target - this.floor, replica);
      // The next better model may be nowhere near the best one, so the guide rests now and then.
      const { exactUpper } = bounds;
      const answer = yield* this.decide(bound, conflicts, misses % 3 !== 2);
      misses = answer === 'unknown' && bounds.exactUpper === exactUpper ? misses + 1 : 0;
      if (misses === 0) continue;
      // The narrower the gap, the likelier it is that the floor is the optimum.
      const narrowness = 1 + NARROW_GAP / (1 + Number(greatest(0n, this.target - this.floor)));
      yield* this.probeFromBelow(options.probeShare * narrowness * conflicts);
      round++;
    }
  }

  /** Confines the solver for good to the models at the ceiling or below. */
  *close(): Slices {
    for (const lit of yield* this.limit(this.ceiling)) this.assertOnce(lit);
  }

  /** The highest bound that is still open. */
  private get target(): bigint {
    return least(this.ceiling, this.reached - 1n);
  }

  /** Gallops upwards while bounds are easy to refute. A tight lower bound makes it one SAT call. */
  private *probeFromBelow(conflicts: number): Slices {
    const { solver } = this.caller;
    const conflictLimit = solver.conflicts + conflicts;
    while (solver.conflicts < conflictLimit) {
      const bound = greatest(this.floor + this.stride, this.boardFloor);
      if (bound >= this.target) break;
      const answer = yield* this.decide(bound, conflictLimit - solver.conflicts, false);
      this.stride = answer === 'unsat' ? 2n * this.stride + 1n : this.stride / 4n;
    }
  }

  /** Where a model at the shared lower bound would be. */
  private get boardFloor(): bigint {
    return (this.context.bounds.exactLower - this.objective.offset) / this.unit;
  }

  /** Asks for a model whose rounded cost is at most `bound`, and narrows the gap by the answer. */
  private *decide(bound: bigint, conflicts: number, isGuided: boolean): Slices<Answer> {
    const { caller, objective } = this;
    const { bounds, counters, options } = this.context;
    if (bound < this.target) counters.probes++;
    const assumptions = yield* this.limit(bound);
    if (isGuided && options.guidedPhases) caller.guide();
    else caller.solver.branching.phases.clearGuide();

    const answer = yield* caller.solve(assumptions, conflicts, () => bound > this.ceiling);
    if (answer === 'sat') {
      counters.models++;
      this.reached = 0n;
      for (const [lit, weight] of this.weights) {
        if (isTrue(caller.solver.model, lit)) this.reached += weight;
      }
      assert(this.reached <= bound, 'a model keeps to the bound');
    } else if (answer === 'unsat') {
      counters.refutedBounds++;
      this.certify(bound);
      const { inconsistent } = caller.solver;
      this.floor = (inconsistent ? this.total : bound) + 1n;
      bounds.raiseLower(inconsistent ? Infinity : objective.offset + this.unit * this.floor);
    }
    return answer;
  }

  /** Puts the refutation of `bound` in the proof. Only the last one is paid, when the proof ends. */
  private certify(bound: bigint): void {
    const { proof, core, inconsistent } = this.caller.solver;
    if (!proof || inconsistent) return;
    proof.addClause(core.map((lit) => lit ^ 1));
    proof.beforeConclusion = () => {
      const heavy = [...this.weights].filter(([, weight]) => weight > bound).map(([lit]) => lit);
      const fact = bound > 0n ? this.circuit!.justifyExcess!(bound, heavy) : proof.addClause(heavy);
      proof.pay(fact, this.unit);
    };
  }

  /** The assumptions for `bound`. What every better model allows is asserted on the way. */
  private *limit(bound: bigint): Slices<Lit[]> {
    const { solver } = this.caller;
    const { options, counters } = this.context;
    const { ceiling, weights, total } = this;
    assert(bound >= 0n && bound <= ceiling, 'a bound is open');
    const tooHeavy = [...weights].filter(([, weight]) => weight > bound).map(([lit]) => lit ^ 1);
    solver.charge(4 * weights.size);
    if (bound === 0n || bound === total) return tooHeavy;

    this.circuit ??= yield* buildCircuit(solver, weights, least(ceiling, total - 1n), this.context);
    // A proof has the tares of another bound, with which this limit need not hold.
    if (ceiling < total && !solver.proof) {
      for (const lit of (yield* this.circuit.atMost(ceiling)).lasting) this.assertOnce(lit);
    }
    for (const [lit, weight] of options.harden ? weights : []) {
      if (weight > ceiling && this.assertOnce(lit ^ 1)) counters.hardenedLiterals++;
    }
    const { lasting, passing } = yield* this.circuit.atMost(bound);
    return [...lasting, ...passing, ...tooHeavy];
  }

  private assertOnce(lit: Lit): boolean {
    if (this.asserted.has(lit)) return false;
    this.asserted.add(lit);
    this.caller.harden(lit);
    return true;
  }
}

/** How far below the top of a gap a copy works: 0, 1/2, 1/4, 3/4, 1/8 and so on of the way down. */
function share(gap: bigint, replica: number): bigint {
  let offset = 0n;
  for (let bits = replica, step = gap >> 1n; bits > 0; bits >>= 1, step >>= 1n) {
    if (bits & 1) offset += step;
  }
  return offset;
}

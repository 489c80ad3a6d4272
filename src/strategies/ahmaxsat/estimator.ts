/** The host of the estimate in `assembly/`. Since that works on a copy, nothing local is undone. */
import { BINARY, LONG, TERNARY } from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { type BoundExports, WasmBound } from '../../kernels/bnb/wasm-bound.js';
import type { Counters } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import { ESTIMATE_COUNTERS, ESTIMATE_OPTIONS } from './options.js';
import WASM from './ahmaxsat.wasm.js';

/** The files in `assembly/` say what these do. */
interface Exports extends BoundExports {
  freeAll(varCount: number): void;
  reserveList(lit: Lit, occurrenceCount: number): void;
  estimate(upper: number): number;
  lastPropagations(): number;
  branch(meanWeight: number): Lit;
}

const WORK_PER_PROPAGATION = 32;

export class Estimator extends WasmBound<Exports> {
  private readonly meanWeight: number;

  constructor(formula: Subproblem, { options, features }: Pick<Context, 'options' | 'features'>) {
    super(WASM, formula);
    this.writeOptions(ESTIMATE_OPTIONS, options);
    this.wasm.freeAll(formula.varCount);
    for (let lit = 0; lit < formula.empty; lit++)
      this.wasm.reserveList(lit, this.occurrenceCount(lit) + this.occurrenceCount(lit ^ 1));
    this.meanWeight = Math.max(1, features.totalWeight / Math.max(1, features.softCount));
  }

  /** A lower bound for the node. If it is below `upper`, the patterns found are now transformed. */
  estimate(upper: number): number {
    const { formula, wasm } = this;
    this.sendNode();
    const bound = wasm.estimate(upper);
    formula.work += formula.clauseCount + WORK_PER_PROPAGATION * wasm.lastPropagations();
    if (bound < upper) this.commit();
    return bound;
  }

  /** Pre: the formula has not changed since the last estimate. */
  branch(): Lit {
    return this.wasm.branch(this.meanWeight);
  }

  report(counters: Counters<typeof ESTIMATE_COUNTERS>): void {
    this.readCounters(ESTIMATE_COUNTERS, counters);
  }

  private occurrenceCount(lit: Lit): number {
    const { occurrences } = this.formula;
    return (
      occurrences.count(lit, BINARY) +
      occurrences.count(lit, TERNARY) +
      occurrences.count(lit, LONG)
    );
  }
}

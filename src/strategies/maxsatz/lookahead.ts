/** The host of the lookahead in `assembly/`, which computes the lower bound of a node. */
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { type BoundExports, WasmBound } from '../../kernels/bnb/wasm-bound.js';
import type { Lit } from '../../shared/problem/literals.js';
import {
  LOOKAHEAD_COUNTERS,
  LOOKAHEAD_OPTIONS,
  type MaxsatzCounters,
  type MaxsatzOptions,
} from './options.js';
import WASM from './maxsatz.wasm.js';

/** `assembly/` documents these. */
interface Exports extends BoundExports {
  setUp(varCount: number): void;
  raiseBound(upper: number, narrowGap: number, allTriangles: number): number;
  stepsTaken(): number;
  chooseBranch(hardWeight: number): Lit;
}

/** In mean soft weights: what a hard clause counts for in branching. */
const HARD_WEIGHT = 3;

export class Lookahead extends WasmBound<Exports> {
  /** A gap that one more subset is likely to close. */
  private readonly narrowGap: number;

  constructor(
    formula: Subproblem,
    options: MaxsatzOptions,
    private readonly meanWeight: number,
  ) {
    super(WASM, formula);
    this.narrowGap = Math.ceil(meanWeight);
    this.writeOptions(LOOKAHEAD_OPTIONS, options);
    this.wasm.setUp(formula.varCount);
  }

  /** The lower bound of the formula as it now is. It stops on reaching `upper`. */
  bound(upper: number, allTriangles: boolean): number {
    const { formula, wasm } = this;
    this.sendNode();
    const bound = wasm.raiseBound(upper, this.narrowGap, allTriangles ? 1 : 0);
    formula.work += wasm.stepsTaken() + formula.slotCount;
    return bound;
  }

  /** The literal to branch on after the last bound, or `NO_LIT` if no clause had any weight. */
  chooseBranch(): Lit {
    return this.wasm.chooseBranch(HARD_WEIGHT * this.meanWeight);
  }

  report(counters: MaxsatzCounters): void {
    this.readCounters(LOOKAHEAD_COUNTERS, counters);
  }
}

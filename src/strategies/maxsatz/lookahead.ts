/**
 * The host of the WebAssembly lookahead in `assembly/`, which computes a node's lower bound on a
 * copy of its formula. Only an open node gets its transformations written back.
 */
import { NodeCopy, type NodeReader } from '../../kernels/bnb/node-copy.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Lit } from '../../shared/problem/literals.js';
import {
  type Address,
  instantiate,
  MemoryViews,
  type WasmGlobal,
  type WasmMemory,
} from '../../shared/base/wasm.js';
import {
  LOOKAHEAD_COUNTERS,
  LOOKAHEAD_OPTIONS,
  type MaxsatzCounters,
  type MaxsatzOptions,
} from './options.js';
import WASM from './maxsatz.wasm.js';

/** `assembly/` documents these. */
interface Exports extends NodeReader {
  readonly memory: WasmMemory;
  readonly options: WasmGlobal;
  readonly counters: WasmGlobal;
  setUp(varCount: number): void;
  raiseBound(upper: number, narrowGap: number, allTriangles: number): number;
  stepsTaken(): number;
  changeCount(): number;
  writeChanges(): Address;
  writeForced(gap: number, into: Address): number;
  setUpBranching(binaryFactor: number, neighbourShare: number, hardWeight: number): void;
  chooseBranch(): Lit;
}

/** The words of a `Change` in `assembly/exchange.ts`. It starts with the weight. */
const CHANGE_ID = 2;
const CHANGE_SIZE = 3;
const CHANGE_LITS = 4;
const CHANGE_WORDS = 8;
const CREATED = -1;

const COUNTER_NAMES = Object.keys(LOOKAHEAD_COUNTERS) as (keyof typeof LOOKAHEAD_COUNTERS)[];

/** In mean soft weights: what a hard clause counts for in branching. */
const HARD_WEIGHT = 3;

export class Lookahead {
  private readonly wasm: Exports;
  /** A gap that one more subset is likely to close. */
  private readonly narrowGap: number;
  private readonly views: MemoryViews;
  private readonly copy: NodeCopy;
  private readonly forcedAt: Address;

  constructor(
    private readonly formula: Subproblem,
    options: MaxsatzOptions,
    private readonly counters: MaxsatzCounters,
    meanWeight: number,
  ) {
    this.narrowGap = Math.ceil(meanWeight);
    const wasm = (this.wasm = instantiate<Exports>(WASM));
    wasm.setUp(formula.varCount);
    wasm.setUpBranching(options.binaryFactor, options.neighbourShare, HARD_WEIGHT * meanWeight);
    this.views = new MemoryViews(wasm.memory);
    this.copy = new NodeCopy(formula, wasm, this.views);
    this.forcedAt = wasm.allocate(4 * formula.varCount);
    const values = Object.entries(LOOKAHEAD_OPTIONS).map(([name, row]) => {
      const value = options[name as keyof MaxsatzOptions];
      return row.type === 'choice'
        ? row.choices.findIndex((each) => each === value)
        : Number(value);
    });
    this.views.ints.set(values, wasm.options.value >>> 2);
  }

  /** The lower bound of the formula as it now is. It stops on reaching `upper`. */
  bound(upper: number, allTriangles: boolean): number {
    const { formula, wasm } = this;
    this.copy.send();
    const bound = wasm.raiseBound(upper, this.narrowGap, allTriangles ? 1 : 0);
    formula.work += wasm.stepsTaken() + formula.slotCount;
    return bound;
  }

  /** Applies the transformations of the last `bound` to the formula. */
  commit(): void {
    const { formula, wasm } = this;
    const first = wasm.writeChanges() >>> 2;
    const end = first + CHANGE_WORDS * wasm.changeCount();
    const { ints, doubles } = this.views;
    for (let at = first; at < end; at += CHANGE_WORDS) {
      const weight = doubles[at >> 1];
      let clause = ints[at + CHANGE_ID];
      if (clause === CREATED) {
        if (weight === 0) continue;
        clause = formula.create(ints, at + CHANGE_LITS, ints[at + CHANGE_SIZE]);
      }
      formula.addWeight(clause, weight - formula.weights[clause]);
    }
  }

  /** The literals without which the last bound would be `gap` higher. Valid until the next one. */
  forcedLiterals(gap: number): Int32Array {
    const first = this.forcedAt >>> 2;
    const count = this.wasm.writeForced(gap, this.forcedAt);
    return this.views.ints.subarray(first, first + count);
  }

  /** The literal to branch on after the last bound, or `NO_LIT` if no clause had any weight. */
  chooseBranch(): Lit {
    return this.wasm.chooseBranch();
  }

  /** Brings the engine's counters up to date. */
  report(): void {
    const { doubles } = this.views;
    let at = this.wasm.counters.value >>> 3;
    for (const name of COUNTER_NAMES) this.counters[name] = doubles[at++];
  }
}

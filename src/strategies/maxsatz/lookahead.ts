/**
 * The host of the WebAssembly lookahead in `assembly/`, which computes a node's lower bound on a
 * copy of its formula. A closed node costs nothing to undo, and only an open one is written back.
 */
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Lit } from '../../shared/literals.js';
import { instantiate, type WasmGlobal } from '../../shared/wasm.js';
import {
  LOOKAHEAD_COUNTERS,
  LOOKAHEAD_OPTIONS,
  type MaxsatzCounters,
  type MaxsatzOptions,
} from './options.js';

/** It arrives as a signed 32-bit integer, so only `>>>` may turn it into an index. */
type Address = number;

/** `assembly/` documents these. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly options: WasmGlobal;
  readonly counters: WasmGlobal;
  setUp(varCount: number): void;
  allocate(bytes: number): Address;
  loadNode(
    freeCount: number,
    clauseCount: number,
    vars: Address,
    weights: Address,
    starts: Address,
    sizes: Address,
    lits: Address,
  ): void;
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
  private ints: Int32Array;
  private doubles: Float64Array;
  private readonly countersAt: Address;
  private readonly varsAt: Address;
  private weightsAt: Address = 0;
  private startsAt: Address = 0;
  private sizesAt: Address = 0;
  private litsAt: Address = 0;
  /** The slots that those copies can hold, and so also the clauses. */
  private room = 0;

  constructor(
    private readonly formula: Subproblem,
    options: MaxsatzOptions,
    private readonly counters: MaxsatzCounters,
    meanWeight: number,
  ) {
    this.narrowGap = Math.ceil(meanWeight);
    const wasm = (this.wasm = instantiate<Exports>(new URL('maxsatz.wasm', import.meta.url)));
    wasm.setUp(formula.varCount);
    wasm.setUpBranching(options.binaryFactor, options.neighbourShare, HARD_WEIGHT * meanWeight);
    this.varsAt = wasm.allocate(4 * formula.varCount);
    this.countersAt = wasm.counters.value;
    this.ints = new Int32Array(wasm.memory.buffer);
    this.doubles = new Float64Array(wasm.memory.buffer);
    const values = Object.entries(LOOKAHEAD_OPTIONS).map(([name, row]) => {
      const value = options[name as keyof MaxsatzOptions];
      return row.type === 'choice'
        ? row.choices.findIndex((each) => each === value)
        : Number(value);
    });
    this.ints.set(values, wasm.options.value >>> 2);
  }

  /** The lower bound of the formula as it now is. It stops on reaching `upper`. */
  bound(upper: number, allTriangles: boolean): number {
    const { formula, wasm } = this;
    this.copyFormula();
    wasm.loadNode(
      formula.freeCount,
      formula.clauseCount,
      this.varsAt,
      this.weightsAt,
      this.startsAt,
      this.sizesAt,
      this.litsAt,
    );
    const bound = wasm.raiseBound(upper, this.narrowGap, allTriangles ? 1 : 0);
    this.refreshViews();
    formula.work += wasm.stepsTaken() + formula.slotCount;
    return bound;
  }

  /** Applies the transformations of the last `bound` to the formula. */
  commit(): void {
    const { formula, wasm } = this;
    const first = wasm.writeChanges() >>> 2;
    const end = first + CHANGE_WORDS * wasm.changeCount();
    this.refreshViews();
    const { ints, doubles } = this;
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
    const first = this.varsAt >>> 2;
    return this.ints.subarray(first, first + this.wasm.writeForced(gap, this.varsAt));
  }

  /** The literal to branch on after the last bound, or `NO_LIT` if no clause had any weight. */
  chooseBranch(): Lit {
    return this.wasm.chooseBranch();
  }

  /** Brings the engine's counters up to date. */
  report(): void {
    const { counters, doubles } = this;
    let at = this.countersAt >>> 3;
    for (const name of COUNTER_NAMES) counters[name] = doubles[at++];
  }

  private copyFormula(): void {
    const { formula, wasm } = this;
    const { clauseCount, slotCount } = formula;
    if (slotCount >= this.room) {
      const room = (this.room = 2 * slotCount + 1);
      this.weightsAt = wasm.allocate(8 * room);
      this.startsAt = wasm.allocate(4 * room);
      this.sizesAt = wasm.allocate(4 * room);
      this.litsAt = wasm.allocate(4 * room);
      this.refreshViews();
    }
    const { ints } = this;
    ints.set(formula.vars, this.varsAt >>> 2);
    this.doubles.set(formula.weights.subarray(0, clauseCount), this.weightsAt >>> 3);
    ints.set(formula.starts.subarray(0, clauseCount), this.startsAt >>> 2);
    ints.set(formula.sizes.subarray(0, clauseCount), this.sizesAt >>> 2);
    ints.set(formula.lits.subarray(0, slotCount), this.litsAt >>> 2);
  }

  /** A memory that grows empties the views of it. */
  private refreshViews(): void {
    if (this.ints.length > 0) return;
    this.ints = new Int32Array(this.wasm.memory.buffer);
    this.doubles = new Float64Array(this.wasm.memory.buffer);
  }
}

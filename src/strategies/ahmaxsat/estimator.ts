/**
 * The host of the WebAssembly estimate in `assembly/`. It works on a copy of the node, so local
 * max-resolution needs no undoing, and only an open node gets its lasting changes written back.
 */
import { NodeCopy, type NodeReader } from '../../kernels/bnb/node-copy.js';
import { BINARY, LONG, TERNARY } from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Counters } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import {
  type Address,
  instantiate,
  MemoryViews,
  type WasmGlobal,
  type WasmMemory,
} from '../../shared/base/wasm.js';
import type { Context } from './engine.js';
import { ESTIMATE_COUNTERS, ESTIMATE_OPTIONS } from './options.js';
import WASM from './ahmaxsat.wasm.js';

type OptionName = keyof typeof ESTIMATE_OPTIONS;
type CounterName = keyof typeof ESTIMATE_COUNTERS;

/** The files in `assembly/` say what these do. */
interface Exports extends NodeReader, Record<OptionName | CounterName, WasmGlobal> {
  readonly memory: WasmMemory;
  readonly necessary: WasmGlobal;
  readonly changedLiterals: WasmGlobal;
  setUp(varCount: number): void;
  reserveList(lit: Lit, occurrenceCount: number): void;
  estimate(upper: number): number;
  lastPropagations(): number;
  findNecessary(): number;
  branch(meanWeight: number): Lit;
  changeCount(): number;
  changedOrigin(index: number): number;
  changedWeight(index: number): number;
  writeChangedLiterals(index: number): number;
}

const COUNTER_NAMES = Object.keys(ESTIMATE_COUNTERS) as CounterName[];
const NO_ORIGIN = -1;
const WORK_PER_PROPAGATION = 32;

export class Estimator {
  private readonly wasm = instantiate<Exports>(WASM);
  private readonly meanWeight: number;
  private readonly views = new MemoryViews(this.wasm.memory);
  private readonly copy: NodeCopy;
  private readonly necessaryAt: Address = this.wasm.necessary.value;
  private readonly changedLiteralsAt: Address = this.wasm.changedLiterals.value;

  constructor(
    private readonly formula: Subproblem,
    { options, features }: Pick<Context, 'options' | 'features'>,
  ) {
    const { wasm } = this;
    for (const name of Object.keys(ESTIMATE_OPTIONS) as OptionName[])
      wasm[name].value = Number(options[name]);
    wasm.setUp(formula.varCount);
    for (let lit = 0; lit < formula.empty; lit++)
      wasm.reserveList(lit, this.occurrenceCount(lit) + this.occurrenceCount(lit ^ 1));
    this.meanWeight = Math.max(1, features.totalWeight / Math.max(1, features.softCount));
    this.copy = new NodeCopy(formula, wasm, this.views);
  }

  /** A lower bound for the node. If it is below `upper`, the patterns found are now transformed. */
  estimate(upper: number): number {
    const { formula, wasm } = this;
    this.copy.send();
    const bound = wasm.estimate(upper);
    formula.work += formula.clauseCount + WORK_PER_PROPAGATION * wasm.lastPropagations();
    if (bound < upper) this.writeBack();
    return bound;
  }

  /** Assigns what the last estimate showed every better model to need. False if that is nothing. */
  assignNecessary(): boolean {
    const { formula } = this;
    const count = this.wasm.findNecessary();
    const { ints } = this.views;
    for (let at = this.necessaryAt >>> 2, end = at + count; at < end; at++) {
      const lit = ints[at];
      if (formula.isFree(lit)) formula.assign(lit);
    }
    return count > 0;
  }

  /** Pre: the formula has not changed since the last estimate. */
  branch(): Lit {
    return this.wasm.branch(this.meanWeight);
  }

  report(counters: Counters<typeof ESTIMATE_COUNTERS>): void {
    for (const name of COUNTER_NAMES) counters[name] = this.wasm[name].value;
  }

  private writeBack(): void {
    const { formula, wasm } = this;
    for (let i = 0, count = wasm.changeCount(); i < count; i++) {
      const weight = wasm.changedWeight(i);
      let clause = wasm.changedOrigin(i);
      if (clause === NO_ORIGIN) {
        if (weight === 0) continue;
        const size = wasm.writeChangedLiterals(i);
        clause = formula.create(this.views.ints, this.changedLiteralsAt >>> 2, size);
      }
      const old = formula.weights[clause];
      if (weight !== old) formula.addWeight(clause, weight - old);
    }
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

/**
 * The host of the WebAssembly estimate in `assembly/`. It works on a copy of the node, so local
 * max-resolution needs no undoing, and only an open node gets its lasting changes written back.
 */
import { BINARY, LONG, TERNARY } from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Counters } from '../../shared/engine.js';
import type { Lit } from '../../shared/literals.js';
import { instantiate, type WasmGlobal } from '../../shared/wasm.js';
import type { Context } from './engine.js';
import { ESTIMATE_COUNTERS, ESTIMATE_OPTIONS } from './options.js';

type OptionName = keyof typeof ESTIMATE_OPTIONS;
type CounterName = keyof typeof ESTIMATE_COUNTERS;
type ArrayName = 'vars' | 'weights' | 'starts' | 'sizes' | 'lits' | 'necessary';

/** The files in `assembly/` say what these do. */
interface Exports extends Record<OptionName | CounterName | ArrayName, WasmGlobal> {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserveList(lit: Lit, occurrenceCount: number): void;
  reserve(clauseCount: number, literalCount: number): void;
  freeAll(varCount: number): void;
  loadNode(empty: number, clauseCount: number, freeCount: number): void;
  estimate(upper: number): number;
  lastPropagations(): number;
  findNecessary(): number;
  branch(meanWeight: number): Lit;
  changeCount(): number;
  changedOrigin(index: number): number;
  changedWeight(index: number): number;
  writeChangedLiterals(index: number): number;
}

/** Views of the kernel's arrays. Its memory grows only in `reserve`, which ends the old views. */
type Views = Record<Exclude<ArrayName, 'weights'>, Int32Array> & { weights: Float64Array };

const COUNTER_NAMES = Object.keys(ESTIMATE_COUNTERS) as CounterName[];
const NO_ORIGIN = -1;
const WORK_PER_PROPAGATION = 32;

export class Estimator {
  private readonly wasm = instantiate<Exports>(new URL('ahmaxsat.wasm', import.meta.url));
  private readonly meanWeight: number;
  private views: Views;

  constructor(
    private readonly formula: Subproblem,
    { options, features }: Pick<Context, 'options' | 'features'>,
  ) {
    const { wasm } = this;
    for (const name of Object.keys(ESTIMATE_OPTIONS) as OptionName[])
      wasm[name].value = Number(options[name]);
    wasm.freeAll(formula.varCount);
    for (let lit = 0; lit < formula.empty; lit++)
      wasm.reserveList(lit, this.occurrenceCount(lit) + this.occurrenceCount(lit ^ 1));
    this.meanWeight = Math.max(1, features.totalWeight / Math.max(1, features.softCount));
    this.views = this.reserve();
  }

  /** A lower bound for the node. If it is below `upper`, the patterns found are now transformed. */
  estimate(upper: number): number {
    const { formula, wasm } = this;
    this.copyNode();
    const bound = wasm.estimate(upper);
    formula.work += formula.clauseCount + WORK_PER_PROPAGATION * wasm.lastPropagations();
    if (bound < upper) this.writeBack();
    return bound;
  }

  /** Assigns what the last estimate showed every better model to need. False if that is nothing. */
  assignNecessary(): boolean {
    const { formula } = this;
    const count = this.wasm.findNecessary();
    for (let i = 0; i < count; i++) {
      const lit = this.views.necessary[i];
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

  private copyNode(): void {
    const { weights, starts, sizes, lits, vars, clauseCount, empty, freeCount } = this.formula;
    if (weights.length > this.views.weights.length || lits.length > this.views.lits.length)
      this.views = this.reserve();
    const { views } = this;
    views.weights.set(weights.subarray(0, clauseCount));
    views.starts.set(starts.subarray(0, clauseCount));
    views.sizes.set(sizes.subarray(0, clauseCount));
    views.lits.set(lits.subarray(0, starts[clauseCount - 1] + sizes[clauseCount - 1]));
    views.vars.set(vars);
    this.wasm.loadNode(empty, clauseCount, freeCount);
  }

  private writeBack(): void {
    const { formula, wasm } = this;
    for (let i = 0, count = wasm.changeCount(); i < count; i++) {
      const weight = wasm.changedWeight(i);
      let clause = wasm.changedOrigin(i);
      if (clause === NO_ORIGIN) {
        if (weight === 0) continue;
        clause = formula.create(this.views.lits, 0, wasm.writeChangedLiterals(i));
      }
      const old = formula.weights[clause];
      if (weight !== old) formula.addWeight(clause, weight - old);
    }
  }

  private reserve(): Views {
    const { formula, wasm } = this;
    const clauseCount = formula.weights.length;
    wasm.reserve(clauseCount, formula.lits.length);
    const { buffer } = wasm.memory;
    return {
      weights: new Float64Array(buffer, wasm.weights.value, clauseCount),
      starts: new Int32Array(buffer, wasm.starts.value, clauseCount),
      sizes: new Int32Array(buffer, wasm.sizes.value, clauseCount),
      lits: new Int32Array(buffer, wasm.lits.value, formula.lits.length),
      vars: new Int32Array(buffer, wasm.vars.value, formula.varCount),
      necessary: new Int32Array(buffer, wasm.necessary.value, formula.varCount),
    };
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

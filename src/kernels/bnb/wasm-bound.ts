/**
 * The host of a lower bound in WebAssembly that is built on `assembly/`. The bound works on its own
 * copy of the node, so a closed node costs nothing to undo, and only an open one gets changes back.
 */
import {
  type Address,
  instantiate,
  MemoryViews,
  type WasmGlobal,
  type WasmMemory,
} from '../../shared/base/wasm.js';
import type { CounterTable } from '../../shared/engine/engine.js';
import type { OptionTable, OptionValues } from '../../shared/engine/options.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { ClauseId } from './clause-store.js';
import type { Subproblem } from './subproblem.js';

type NodeArrays = Record<'vars' | 'weights' | 'starts' | 'sizes' | 'lits', WasmGlobal>;

/** What every such bound exports. `assembly/node.ts` has the arrays and the first three routines. */
export interface BoundExports extends Readonly<NodeArrays> {
  readonly memory: WasmMemory;
  /** Records with a field for each row of a table: `f64` for a real or a counter, else `i32`. */
  readonly options: WasmGlobal;
  readonly counters: WasmGlobal;
  reserveVariables(varCount: number): void;
  reserveNode(clauseCount: number, slotCount: number): void;
  receiveNode(freeCount: number, clauseCount: number): void;
  /** Calls `setWeight` and `addToSubtree` for what the last bound transformed for the subtree. */
  sendChanges(): void;
  /** Calls `force` for each literal without which that bound would close the node, and counts them. */
  sendForced(): number;
}

export class WasmBound<Exports extends BoundExports> {
  readonly wasm: Exports;
  private readonly views: MemoryViews;
  private readonly varsAt: Address;
  private weightsAt: Address = 0;
  private startsAt: Address = 0;
  private sizesAt: Address = 0;
  private litsAt: Address = 0;
  private clauseRoom = 0;
  private slotRoom = 0;

  constructor(
    binary: string,
    protected readonly formula: Subproblem,
  ) {
    const host = {
      setWeight: (clause: ClauseId, weight: number) => this.setWeight(clause, weight),
      addToSubtree: (lits: Address, size: number, weight: number) =>
        formula.addWeight(formula.create(this.views.ints, lits >>> 2, size), weight),
      force: (lit: Lit) => formula.assignNecessary(lit),
    };
    this.wasm = instantiate<Exports>(binary, { host });
    this.views = new MemoryViews(this.wasm.memory);
    this.wasm.reserveVariables(formula.varCount);
    this.varsAt = this.wasm.vars.value;
  }

  /** Applies the transformations of the last bound to the formula. */
  commit(): void {
    this.wasm.sendChanges();
  }

  /** Assigns what the last bound showed every better model to need, and says if there was any. */
  assignForced(): boolean {
    return this.wasm.sendForced() > 0;
  }

  protected writeOptions(table: OptionTable, values: OptionValues): void {
    const { ints, doubles } = this.views;
    let word = this.wasm.options.value >>> 2;
    for (const [name, row] of Object.entries(table)) {
      const value = values[name];
      if (row.type === 'real') {
        word += word & 1;
        doubles[word >> 1] = Number(value);
        word += 2;
      } else {
        ints[word++] = row.type === 'choice' ? row.choices.indexOf(String(value)) : Number(value);
      }
    }
  }

  protected readCounters(table: CounterTable, into: Record<string, number>): void {
    const { doubles } = this.views;
    let at = this.wasm.counters.value >>> 3;
    for (const name in table) into[name] = doubles[at++];
  }

  /** Hands over the formula as it now is. */
  protected sendNode(): void {
    const { vars, weights, starts, sizes, lits, freeCount, clauseCount, slotCount } = this.formula;
    if (weights.length > this.clauseRoom || lits.length > this.slotRoom) this.grow();
    const { ints, doubles } = this.views;
    ints.set(vars, this.varsAt >>> 2);
    doubles.set(weights.subarray(0, clauseCount), this.weightsAt >>> 3);
    ints.set(starts.subarray(0, clauseCount), this.startsAt >>> 2);
    ints.set(sizes.subarray(0, clauseCount), this.sizesAt >>> 2);
    ints.set(lits.subarray(0, slotCount), this.litsAt >>> 2);
    this.wasm.receiveNode(freeCount, clauseCount);
  }

  /** Keeps step with the formula's own arrays, which grow seldom. */
  private grow(): void {
    const { formula, wasm } = this;
    this.clauseRoom = formula.weights.length;
    this.slotRoom = formula.lits.length;
    wasm.reserveNode(this.clauseRoom, this.slotRoom);
    this.weightsAt = wasm.weights.value;
    this.startsAt = wasm.starts.value;
    this.sizesAt = wasm.sizes.value;
    this.litsAt = wasm.lits.value;
  }

  private setWeight(clause: ClauseId, weight: number): void {
    const old = this.formula.weights[clause];
    if (weight !== old) this.formula.addWeight(clause, weight - old);
  }
}

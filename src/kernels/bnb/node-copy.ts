/**
 * Hands the formula of a node to a lower bound in WebAssembly. The bound works on its own copy, so
 * a closed node costs nothing to undo.
 */
import type { Address, MemoryViews } from '../../shared/base/wasm.js';
import type { Subproblem } from './subproblem.js';

/** What such a bound exports. */
export interface NodeReader {
  allocate(bytes: number): Address;
  /** Until the next call, no node has more clauses or literal slots than this. */
  reserve(clauseCount: number, slotCount: number): void;
  /** The addresses are those of copies of the `Subproblem`'s arrays. */
  loadNode(
    freeCount: number,
    clauseCount: number,
    vars: Address,
    weights: Address,
    starts: Address,
    sizes: Address,
    lits: Address,
  ): void;
}

export class NodeCopy {
  private readonly varsAt: Address;
  private weightsAt: Address = 0;
  private startsAt: Address = 0;
  private sizesAt: Address = 0;
  private litsAt: Address = 0;
  private clauseRoom = 0;
  private slotRoom = 0;

  constructor(
    private readonly formula: Subproblem,
    private readonly reader: NodeReader,
    private readonly views: MemoryViews,
  ) {
    this.varsAt = reader.allocate(4 * formula.varCount);
  }

  /** Has the reader load the formula as it now is. */
  send(): void {
    const { vars, weights, starts, sizes, lits, freeCount, clauseCount, slotCount } = this.formula;
    if (weights.length > this.clauseRoom || lits.length > this.slotRoom) this.grow();
    const { varsAt, weightsAt, startsAt, sizesAt, litsAt } = this;
    const { ints, doubles } = this.views;
    ints.set(vars, varsAt >>> 2);
    doubles.set(weights.subarray(0, clauseCount), weightsAt >>> 3);
    ints.set(starts.subarray(0, clauseCount), startsAt >>> 2);
    ints.set(sizes.subarray(0, clauseCount), sizesAt >>> 2);
    ints.set(lits.subarray(0, slotCount), litsAt >>> 2);
    this.reader.loadNode(freeCount, clauseCount, varsAt, weightsAt, startsAt, sizesAt, litsAt);
  }

  /** Keeps step with the formula's own arrays, which grow seldom. */
  private grow(): void {
    const { formula, reader } = this;
    this.clauseRoom = formula.weights.length;
    this.slotRoom = formula.lits.length;
    this.weightsAt = reader.allocate(8 * this.clauseRoom);
    this.startsAt = reader.allocate(4 * this.clauseRoom);
    this.sizesAt = reader.allocate(4 * this.clauseRoom);
    this.litsAt = reader.allocate(4 * this.slotRoom);
    reader.reserve(this.clauseRoom, this.slotRoom);
  }
}

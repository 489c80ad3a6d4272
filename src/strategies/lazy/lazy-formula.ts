/**
 * The formula at a node, of which only the unit and binary clauses are kept up to date. A longer
 * clause is not looked at until its third literal from the end turns false. Literals are those of
 * `OrderedClauses`, and are assigned in order.
 */
import type { NodeFormula } from '../../kernels/bnb/depth-first.js';
import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import type { Witness } from '../../shared/board/witness.js';
import type { Assignment, Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { OrderedClauses } from './ordered-clauses.js';

const FIRST_TRAIL_CAPACITY = 1 << 10;

export class LazyFormula implements NodeFormula {
  readonly varCount: number;
  /** By variable of the problem. */
  readonly model: Assignment;
  /** How many variables are assigned. */
  depth = 0;
  work = 0;

  /** The unit clause of each literal, then the empty clause, then the places of binary clauses. */
  readonly weights: Float64Array;
  readonly empty: number;
  /** By literal: the places of the binary clauses that begin with it, used as a stack. */
  readonly binaryStarts: Int32Array;
  readonly binaryEnds: Int32Array;
  /** By place: the second literal. */
  readonly seconds: Int32Array;

  private readonly cancelsUnits: boolean;
  private readonly counters: Context['counters'];
  private readonly witness: Witness | undefined;
  private readonly isFalse: Uint8Array;
  /** Pairs of a place and its old weight. The complement of a literal says that its stack grew. */
  private trailPlaces = new Int32Array(FIRST_TRAIL_CAPACITY);
  private trailWeights = new Float64Array(FIRST_TRAIL_CAPACITY);
  private trailSize = 0;
  /** The size of the trail after the last assignment. */
  private settledSize = 0;
  /** The trail size and the depth at each open level. */
  private readonly checkpoints: number[] = [];

  constructor(
    private readonly clauses: OrderedClauses,
    { options, counters, bounds }: Pick<Context, 'options' | 'counters' | 'bounds'>,
  ) {
    const { varCount, clauseCount, starts, lits, weights } = clauses;
    this.varCount = varCount;
    this.model = new Uint8Array(varCount);
    this.empty = 2 * varCount;
    this.weights = new Float64Array(this.empty + 1 + clauseCount);
    this.seconds = new Int32Array(this.weights.length);
    this.isFalse = new Uint8Array(this.empty);
    this.cancelsUnits = options.complementaryUnits;
    this.counters = counters;
    this.witness = bounds.witness;
    this.binaryStarts = layOutBinaries(clauses, this.empty + 1);
    this.binaryEnds = this.binaryStarts.slice();
    for (let clause = 0; clause < clauseCount; clause++) {
      const start = starts[clause];
      const size = starts[clause + 1] - start;
      if (size === 1) this.addUnit(lits[start], weights[clause]);
      if (size === 2) this.addBinary(lits[start], lits[start + 1], weights[clause]);
    }
    this.trailSize = 0;
  }

  get cost(): number {
    return this.weights[this.empty];
  }

  isFree(lit: Lit): boolean {
    return lit >> 1 >= this.depth;
  }

  holdsWitness(): boolean {
    const { witness, model } = this;
    if (!witness?.isBinding) return false;
    return this.clauses.order
      .subarray(0, this.depth)
      .every((it) => model[it] === witness.values[it]);
  }

  assign(lit: Lit): void {
    assert(lit >> 1 === this.depth, 'variables are assigned in order');
    assert(this.trailSize === this.settledSize, 'no weight is out while a variable is assigned');
    const { weights, seconds, isFalse } = this;
    const falsified = lit ^ 1;
    this.model[this.clauses.order[this.depth++]] = falsified & 1;
    isFalse[lit] = 0;
    isFalse[falsified] = 1;
    this.addWeight(this.empty, weights[falsified]);
    const end = this.binaryEnds[falsified];
    for (let at = this.binaryStarts[falsified]; at < end; at++)
      this.addUnit(seconds[at], weights[at]);
    this.wakeClauses(falsified);
    this.work += this.trailSize - this.settledSize;
    this.settledSize = this.trailSize;
  }

  /** Until `restoreSpare`, unless it is part of an assignment. A hard clause stays hard. */
  addWeight(place: number, change: number): void {
    const weight = this.weights[place];
    if (weight === Infinity) return;
    assert(weight + change >= 0, 'no weight is used twice');
    this.record(place, weight);
    this.weights[place] = weight + change;
  }

  restoreSpare(): void {
    this.undo(this.settledSize);
  }

  pushLevel(): void {
    this.checkpoints.push(this.trailSize, this.depth);
  }

  popLevel(): void {
    this.depth = this.checkpoints.pop()!;
    this.undo(this.checkpoints.pop()!);
  }

  enterCube(): void {
    this.pushLevel();
  }

  replay(lit: Lit): void {
    this.assign(lit);
  }

  /** Turns the clauses that wait for `falsified` into binary ones, unless they are satisfied. */
  private wakeClauses(falsified: Lit): void {
    const { isFalse } = this;
    const { starts, lits, weights, triggers } = this.clauses;
    const end = triggers.starts[falsified + 1];
    this.work += end - triggers.starts[falsified];
    for (let i = triggers.starts[falsified]; i < end; i++) {
      const clause = triggers.clauses[i];
      const trigger = starts[clause + 1] - 3;
      let at = starts[clause];
      while (at < trigger && isFalse[lits[at]] === 1) at++;
      if (at === trigger) this.addBinary(lits[at + 1], lits[at + 2], weights[clause]);
    }
  }

  private addUnit(lit: Lit, weight: number): void {
    const cancelled = this.cancelsUnits ? Math.min(weight, this.weights[lit ^ 1]) : 0;
    if (weight > cancelled) this.addWeight(lit, weight - cancelled);
    if (cancelled === 0) return;
    this.addWeight(lit ^ 1, -cancelled);
    this.addWeight(this.empty, cancelled);
    this.counters.complementaryUnits++;
  }

  private addBinary(first: Lit, second: Lit, weight: number): void {
    const place = this.binaryEnds[first]++;
    assert(place < this.binaryStarts[first + 1], 'a stack has room for all its clauses');
    this.seconds[place] = second;
    this.weights[place] = weight;
    this.record(~first, 0);
  }

  private record(place: number, weight: number): void {
    const at = this.trailSize++;
    if (at === this.trailPlaces.length) {
      this.trailPlaces = withCapacity(this.trailPlaces, at + 1);
      this.trailWeights = withCapacity(this.trailWeights, at + 1);
    }
    this.trailPlaces[at] = place;
    this.trailWeights[at] = weight;
  }

  private undo(size: number): void {
    const { trailPlaces, trailWeights, weights, binaryEnds } = this;
    for (let at = this.trailSize - 1; at >= size; at--) {
      const place = trailPlaces[at];
      if (place < 0) binaryEnds[~place]--;
      else weights[place] = trailWeights[at];
    }
    this.settledSize = this.trailSize = size;
  }
}

/** Where the stack of each literal starts, with room for every clause in which it is penultimate. */
function layOutBinaries(clauses: OrderedClauses, firstPlace: number): Int32Array {
  const { varCount, clauseCount, starts, lits } = clauses;
  const places = new Int32Array(2 * varCount + 1);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (starts[clause + 1] - starts[clause] > 1) places[lits[starts[clause + 1] - 2] + 1]++;
  }
  places[0] = firstPlace;
  for (let lit = 1; lit < places.length; lit++) places[lit] += places[lit - 1];
  return places;
}

/**
 * The dynamic polynomial watchdog of Paxian, Reimer and Becker, after Bailleux, Boufkhad and
 * Roussel. It adds weights in binary, but counts each column in unary, and every second output of
 * a column is a carry into the next. So the top column counts the sum in units of its place value.
 * Each lower column has one more input, its tare. The tares are set so that the sum overflows into
 * a chosen top output just past the bound, and so one circuit serves every bound.
 */
import { assert } from '../shared/base/assert.js';
import { greatest } from '../shared/base/bigints.js';
import type { Fact } from '../shared/engine/proof-log.js';
import { type Lit, positive } from '../shared/problem/literals.js';
import type { ClauseSink } from './clause-sink.js';
import { CountProof } from './count-proof.js';
import { TareProof } from './watchdog-proof.js';

/** A count in unary. Only the outputs that some bound has needed exist. */
type Count = Sum | Any | { size: number; halved: Count };

/** Inputs of which at most one is true. */
interface Any {
  readonly size: 1;
  readonly inputs: readonly Lit[];
  output?: Lit;
}

interface Sum {
  readonly size: number;
  readonly left: Count;
  readonly right: Count;
  /** `outputs[k]` is forced once `k` or more of the inputs below are true. */
  readonly outputs: Lit[];
}

/** Literals that together keep a sum within a bound. */
export interface Limit {
  /** Every assignment within the bound can satisfy these along with the limit of any lower bound. */
  readonly lasting: readonly Lit[];
  /** These are for this bound alone. */
  readonly passing: readonly Lit[];
}

const CLAUSES_PER_SLICE = 10_000;

export class Watchdog {
  private readonly top: Count;
  /** By column, for all but the top one. */
  private readonly tares: Lit[] = [];
  /** Outputs that have a variable, but not yet their clauses. */
  private readonly undefinedOutputs: [Sum, number][] = [];
  /** What the counts and the tares stand for in the sink's proof, if it has one. */
  private readonly countProofs = new Map<Count, CountProof>();
  private readonly tareProof: TareProof | undefined;

  /**
   * Takes a variable for each tare, and adds no clause yet. `weights` is by input, and no bound may
   * exceed `ceiling`. The caller's clauses let at most one input of each of the disjoint `groups` be
   * true, so a group counts as one input in each column (Bofill, Coll, Suy and Villaret).
   */
  constructor(
    private readonly sink: ClauseSink,
    weights: ReadonlyMap<Lit, bigint>,
    private readonly ceiling: bigint,
    groups: readonly (readonly Lit[])[] = [],
  ) {
    assert(weights.size > 0, 'a watchdog has an input');
    const grouped = new Set(groups.flat());
    const loners = Int32Array.from(weights.keys()).filter((input) => !grouped.has(input));
    assert(!sink.proof || groups.length === 0, 'a proof counts every input on its own');
    const classes = countEqualWeights(loners, weights, sink.proof ? undefined : ceiling);
    const columns = [...weights.values()].reduce(greatest).toString(2).length;
    let count: Count | undefined;
    for (let column = 0; column < columns; column++) {
      const bit = 1n << BigInt(column);
      const parts = [...classes].flatMap(([weight, part]) => (weight & bit ? [part] : []));
      for (const group of groups) {
        const inputs = group.filter((input) => weights.get(input)! & bit);
        if (inputs.length > 0) parts.push({ size: 1, inputs });
      }
      if (column < columns - 1) {
        this.tares.push(positive(sink.newVar()));
        parts.push({ size: 1, inputs: [this.tares[column]] });
      }
      const carries = count && count.size > 1 && { size: count.size >> 1, halved: count };
      count = carries ? sumOf(sumAll(parts), carries) : sumAll(parts);
    }
    this.top = count!;
    this.tareProof = sink.proof && new TareProof(sink.proof, this.tares);
  }

  /** About the clauses that `atMost` would add for all bounds together. */
  estimateClauses(): number {
    const counted = new Map<Sum, number>();
    const visit = (count: Count, most: number): void => {
      if ('inputs' in count) return;
      if ('halved' in count) return visit(count.halved, 2 * most);
      const clauses =
        (Math.min(most, count.left.size) + 1) * (Math.min(most, count.right.size) + 1);
      if (clauses <= (counted.get(count) ?? 0)) return;
      counted.set(count, clauses);
      visit(count.left, most);
      visit(count.right, most);
    };
    visit(this.top, Number(this.ceiling >> BigInt(this.tares.length)) + 1);
    return [...counted.values()].reduce((a, b) => a + b, 0);
  }

  /** Adds the clauses that the limit needs. They rule out no assignment of the inputs and tares. */
  *atMost(bound: bigint): Generator<void, Limit, void> {
    assert(bound >= 0n && bound <= this.ceiling, 'a bound lies between 0 and the ceiling');
    const shift = BigInt(this.tares.length);
    const overflow = (bound >> shift) + 1n;
    if (overflow > this.top.size) return { lasting: [], passing: [] };
    const tare = (overflow << shift) - 1n - bound;
    const lasting = [this.atLeast(this.top, Number(overflow)) ^ 1];
    for (let clauses = 0; this.undefinedOutputs.length > 0;) {
      clauses += this.define(...this.undefinedOutputs.pop()!);
      if (clauses < CLAUSES_PER_SLICE) continue;
      clauses = 0;
      yield;
    }
    const passing = this.tares.map((lit, column) =>
      (tare >> BigInt(column)) & 1n ? lit : lit ^ 1,
    );
    return { lasting, passing: passing.reverse() };
  }

  /**
   * For the end of the proof: the sum exceeds `bound`, since its limit was refuted along with the
   * `heavy` inputs being false. The weights must have no common divisor.
   */
  justifyExcess(bound: bigint, heavy: readonly Lit[]): Fact {
    const output = this.atLeast(this.top, Number(bound >> BigInt(this.tares.length)) + 1);
    return this.tareProof!.exceeds(bound, this.proofOf(this.top)!, output, heavy);
  }

  private proofOf(count: Count): CountProof | undefined {
    const { proof } = this.sink;
    let counted = proof && this.countProofs.get(count);
    if (!proof || counted) return counted;
    if ('inputs' in count) counted = CountProof.ofInput(proof, count.inputs[0]);
    else if ('halved' in count) counted = this.proofOf(count.halved)!.halved();
    else counted = this.proofOf(count.left)!.plus(this.proofOf(count.right)!);
    this.countProofs.set(count, counted);
    return counted;
  }

  private atLeast(count: Count, k: number): Lit {
    assert(k >= 1 && k <= count.size, 'a count has the output');
    if ('inputs' in count) return (count.output ??= this.anyOf(count.inputs));
    if ('halved' in count) return this.atLeast(count.halved, 2 * k);
    if (count.outputs[k] === undefined) {
      count.outputs[k] = positive(this.sink.newVar());
      this.proofOf(count)?.define(k, count.outputs[k]);
      this.undefinedOutputs.push([count, k]);
    }
    return count.outputs[k];
  }

  private anyOf(inputs: readonly Lit[]): Lit {
    if (inputs.length === 1) return inputs[0];
    const output = positive(this.sink.newVar());
    for (const input of inputs) this.sink.addClause([output, input ^ 1]);
    return output;
  }

  /** Adds a clause for each way to make `k` from the two sides, and returns their number. */
  private define(sum: Sum, k: number): number {
    const { left, right, outputs } = sum;
    const counted = this.proofOf(sum);
    const [least, most] = [Math.max(0, k - right.size), Math.min(k, left.size)];
    for (let fromLeft = least; fromLeft <= most; fromLeft++) {
      const clause = [outputs[k]];
      if (fromLeft > 0) clause.push(this.atLeast(left, fromLeft) ^ 1);
      if (fromLeft < k) clause.push(this.atLeast(right, k - fromLeft) ^ 1);
      counted?.addClause(fromLeft, k - fromLeft);
      this.sink.addClause(clause);
    }
    return most - least + 1;
  }
}

/**
 * Inputs of one weight are counted once, for all the columns that the weight has a bit in. Their
 * count stops where they alone exceed the ceiling, if one is given.
 */
function countEqualWeights(
  inputs: Int32Array,
  weights: ReadonlyMap<Lit, bigint>,
  ceiling: bigint | undefined,
): Map<bigint, Count> {
  const classes = new Map<bigint, Count[]>();
  // Neighbouring variables tend to be related, and then their partial counts mean something.
  for (const input of inputs.sort()) {
    const weight = weights.get(input)!;
    assert(weight > 0n, 'a weight is positive');
    if (!classes.has(weight)) classes.set(weight, []);
    classes.get(weight)!.push({ size: 1, inputs: [input] });
  }
  const mostOf = (weight: bigint): number =>
    ceiling === undefined ? Infinity : Number(ceiling / weight) + 1;
  return new Map(Array.from(classes, ([weight, parts]) => [weight, sumAll(parts, mostOf(weight))]));
}

function sumOf(left: Count, right: Count, most = Infinity): Sum {
  return { size: Math.min(left.size + right.size, most), left, right, outputs: [] };
}

/**
 * A tree over the parts in their order, whose left sides take a power of two of the inputs. Sorting
 * networks count in the same blocks, and a proof about two counts is short only if they line up.
 */
function sumAll(parts: readonly Count[], most = Infinity): Count {
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((sum, { size }) => sum + size, 0);
  let room = (1 << (31 - Math.clz32(total - 1))) - parts[0].size;
  let middle = 1;
  while (middle < parts.length - 1 && room >= parts[middle].size) room -= parts[middle++].size;
  return sumOf(sumAll(parts.slice(0, middle), most), sumAll(parts.slice(middle), most), most);
}
